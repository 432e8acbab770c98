package word

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"strings"
	"time"
)

const (
	bodyPart       = "word/document.xml"
	notesPart      = "word/footnotes.xml"
	settingsPart   = "word/settings.xml"
	propertiesPart = "docProps/core.xml"
)

// finish copies pandoc's file, and adds what its tree cannot say: the last
// section's paper, the format of single paragraphs, and properties that are not printed too.
func finish(w io.Writer, docx []byte, last page, properties string) error {
	archive, err := zip.NewReader(bytes.NewReader(docx), int64(len(docx)))
	if err != nil {
		return err
	}
	body, bodyErr := fs.ReadFile(archive, bodyPart)
	notes, notesErr := fs.ReadFile(archive, notesPart)
	settings, settingsErr := fs.ReadFile(archive, settingsPart)
	ids, idsErr := runningIDs(archive)
	if err := errors.Join(bodyErr, notesErr, settingsErr, idsErr); err != nil {
		return err
	}
	end := bytes.LastIndex(body, []byte("<w:sectPr"))
	if end < 0 {
		return errors.New("pandoc wrote no section")
	}
	rewritten := map[string]string{
		bodyPart:       ids.Replace(mended(string(body[:end]))+last.section()) + "</w:body></w:document>",
		notesPart:      mended(string(notes)),
		settingsPart:   unstretched(string(settings)),
		propertiesPart: properties,
	}
	out := zip.NewWriter(w)
	for _, f := range archive.File {
		if content, ok := rewritten[f.Name]; ok {
			err = writePart(out, f.Name, content)
		} else {
			err = out.Copy(f)
		}
		if err != nil {
			return err
		}
	}
	return out.Close()
}

// fixedDate is that of the file and of each part, so that the same document gives the same bytes.
var fixedDate = time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

func writePart(archive *zip.Writer, name, content string) error {
	part, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: fixedDate})
	if err == nil {
		_, err = io.WriteString(part, content)
	}
	return err
}

func mended(part string) string {
	// Unless told otherwise, LibreOffice sets a picture 3 mm to the right.
	part = strings.ReplaceAll(part, "<wp:inline>", `<wp:inline distT="0" distB="0" distL="0" distR="0">`)
	return mendEquations(ownFormats(part))
}

// afterCompatibility is what Word's schema puts after the settings for compatibility.
var afterCompatibility = regexp.MustCompile(
	`<(?:w:docVars|w:rsids|m:mathPr|w:themeFontLang|w:clrSchemeMapping|w:decimalSymbol|/w:settings)\b`)

// unstretched adds the setting by which a line that ends in a forced break is not justified.
func unstretched(settings string) string {
	const opening, setting = "<w:compat>", "<w:doNotExpandShiftReturn/>"
	next := afterCompatibility.FindStringIndex(settings)
	if next == nil || strings.Contains(settings, opening) {
		return strings.Replace(settings, opening, opening+setting, 1)
	}
	return settings[:next[0]] + opening + setting + "</w:compat>" + settings[next[0]:]
}

// ownFormats drops pandoc's properties from each paragraph that has its own straight after them.
func ownFormats(part string) string {
	const opening, closing = "<w:pPr>", "</w:pPr>"
	pieces := strings.Split(part, closing+opening)
	for i, piece := range pieces[:len(pieces)-1] {
		pieces[i] = piece[:max(0, strings.LastIndex(piece, opening))]
	}
	return strings.Join(pieces, opening)
}

// runningIDs replaces the file of each header and footer with its id.
func runningIDs(archive fs.FS) (*strings.Replacer, error) {
	var all struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:",attr"`
		}
	}
	text, err := fs.ReadFile(archive, "word/_rels/document.xml.rels")
	if err == nil {
		err = xml.Unmarshal(text, &all)
	}
	const reference = `Reference w:type="default" r:id="%s"/>`
	var pairs []string
	for _, r := range all.Relationship {
		pairs = append(pairs, fmt.Sprintf(reference, r.Target), fmt.Sprintf(reference, r.ID))
	}
	return strings.NewReplacer(pairs...), err
}
