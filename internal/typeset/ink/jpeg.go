package ink

// JPEG is a photograph as a file whose pixels are upright, or nil for any other raster. It must not be changed.
func (r *Raster) JPEG() []byte { return r.jpeg }
