package live

// Printed works out an expression, and writes it as plain text with its rounding.
func (names Names) Printed(expression string) (Value, string, error) {
	r, err := names.evaluate(expression)
	if err != nil {
		return Value{}, "", err
	}
	return r.Value, r.rounding.write(r.Value, false, func(text string) string { return text }), nil
}
