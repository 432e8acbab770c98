package main

import "agulhas/pipeline"

// studyFlags has the fields of pipeline.StudyOptions.
type studyFlags struct {
	Path        string   `arg:"" name:"study" optional:"" help:"A study's folder or its study.toml. Default: the one in this folder, else the example."`
	Seed        *int64   `placeholder:"N" help:"Seed of the random numbers. Default: the study's."`
	Simulations *int     `placeholder:"N" help:"Simulations of each scenario. Default: the study's, else one a draw and at least 1000."`
	Set         []string `placeholder:"KEY=VALUE" sep:"none" help:"Override a setting of the study. Repeatable."`
}

type tableFlags struct {
	Column     map[string]string  `placeholder:"QUANTITY=NAME" mapsep:"none" help:"A quantity's column, its columns' prefix, or a pattern with {i}. Repeatable."`
	Where      map[string]string  `placeholder:"COLUMN=VALUE" mapsep:"none" help:"Keep only these rows. Repeatable."`
	Scale      map[string]float64 `placeholder:"QUANTITY=FACTOR" mapsep:"none" help:"Multiply a quantity, as by 0.001 for tonnes. Repeatable."`
	Derive     map[string]string  `placeholder:"QUANTITY=FORMULA" mapsep:"none" help:"Derive a quantity within each draw, as depletion=ssb/ssb0. Repeatable."`
	FirstYear  *int               `placeholder:"YEAR" help:"The year of index 1, where columns are numbered."`
	YearColumn string             `placeholder:"NAME" help:"The column of years."`
	DrawColumn string             `placeholder:"NAME" help:"The column of draws."`
	BurnIn     int                `placeholder:"N" help:"Drop each chain's first N draws."`
	Thin       int                `placeholder:"N" help:"Keep every Nth draw."`
	Sheet      string             `placeholder:"NAME" help:"The sheet of a workbook."`
	Decimal    string             `placeholder:"MARK" help:"The decimal mark, a point or a comma."`
	Delimiter  string             `placeholder:"MARK" help:"What separates columns."`
	Encoding   string             `placeholder:"NAME" help:"The code page, such as windows-1252."`
	CSV        bool               `name:"csv" help:"Print CSV."`
}

func (f tableFlags) options() pipeline.TableOptions {
	return pipeline.TableOptions{
		Columns: f.Column, Where: f.Where, Scale: f.Scale, Derive: f.Derive,
		FirstYear: f.FirstYear, YearColumn: f.YearColumn, DrawColumn: f.DrawColumn, BurnIn: f.BurnIn, Thin: f.Thin,
		Sheet: f.Sheet, Decimal: f.Decimal, Delimiter: f.Delimiter, Encoding: f.Encoding,
	}
}
