// Package typeset is the library that turns Markdown into working-group documents. It knows no science.
// This package holds only the tests of the whole. A caller needs these few functions of the packages below it:
//
//	style.Parse, bibtex.Parse         a series' look, and a bibliography
//	markdown.Prepare, Read, Resolve   Markdown to a prose.Document, whose figures the caller draws
//	layout.Typeset, WriteReport       a document to pages, and pages to PDF
//	word.Write, web.Compose           a document to Word, and documents to HTML
//
// Beneath them, equation sets TeX, and ink holds the marks of a page or a figure and writes them as PDF, PNG or SVG.
package typeset
