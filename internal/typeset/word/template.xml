{{/* The parts of a Word file that hold a style's look. Lengths are twentieths of a point. */}}

{{define "namespaces" -}}
xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"
{{- end}}

{{define "leading"}}w:line="{{twips (times .LineSpacing 10.4)}}" w:lineRule="auto"{{end}}

{{define "box"}}w:val="single" w:sz="6" w:space="5" w:color="000000"{{end}}

{{define "running" -}}
<w:p><w:pPr><w:pStyle w:val="Header"/>
  <w:tabs><w:tab w:val="center" w:pos="{{.Middle}}"/><w:tab w:val="right" w:pos="{{.Edge}}"/></w:tabs></w:pPr>
  {{- range $i, $runs := .Parts}}{{if $i}}<w:r><w:tab/></w:r>{{end}}{{$runs}}{{end}}</w:p>
{{- end}}

{{/* The first of each is for portrait pages, and the second for landscape. */}}
{{define "word/header1.xml"}}<w:hdr {{template "namespaces"}}>{{template "running" .Running .Header false}}</w:hdr>{{end}}
{{define "word/header2.xml"}}<w:hdr {{template "namespaces"}}>{{template "running" .Running .Header true}}</w:hdr>{{end}}
{{define "word/footer1.xml"}}<w:ftr {{template "namespaces"}}>{{template "running" .Running .Footer false}}</w:ftr>{{end}}
{{define "word/footer2.xml"}}<w:ftr {{template "namespaces"}}>{{template "running" .Running .Footer true}}</w:ftr>{{end}}

{{define "docProps/core.xml" -}}
<?xml version="1.0" encoding="UTF-8"?>
<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties"
  xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/"
  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <dc:title>{{escape .Document.Title}}</dc:title>
  <dc:creator>{{escape .Document.Front.Names}}</dc:creator>
  <dc:subject>{{escape .Document.Number}}</dc:subject>
  <dc:language>{{escape .Language}}</dc:language>
  <dcterms:created xsi:type="dcterms:W3CDTF">2000-01-01T00:00:00Z</dcterms:created>
</cp:coreProperties>
{{end}}

{{define "word/_rels/document.xml.rels" -}}
<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
  <Relationship Id="rId9" Target="header1.xml" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/header"/>
  <Relationship Id="rId10" Target="footer1.xml" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/footer"/>
  <Relationship Id="rId11" Target="header2.xml" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/header"/>
  <Relationship Id="rId12" Target="footer2.xml" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/footer"/>
</Relationships>
{{end}}

{{/* Pandoc shrinks pictures to this page, so it is as wide as any. Each section gives its own. */}}
{{define "word/document.xml" -}}
<w:document {{template "namespaces"}}><w:body><w:sectPr>
  <w:pgSz w:w="{{twips .Height}}" w:h="{{twips .Height}}"/><w:pgMar w:left="0" w:right="0"/>
</w:sectPr></w:body></w:document>
{{end}}

{{define "word/styles.xml" -}}
<w:styles {{template "namespaces"}}>
  <w:docDefaults><w:rPrDefault><w:rPr>
    <w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:cs="Times New Roman"/>
    <w:sz w:val="{{.Scaled 1}}"/><w:lang w:val="{{escape .Language}}"/>
  </w:rPr></w:rPrDefault></w:docDefaults>
  <w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/>
    <w:pPr><w:widowControl/></w:pPr></w:style>
  <w:style w:type="paragraph" w:styleId="BodyText"><w:name w:val="Body Text"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:spacing w:before="60" w:after="60" {{template "leading" .}}/>{{if .Justify}}<w:jc w:val="both"/>{{end}}</w:pPr></w:style>
  <w:style w:type="paragraph" w:styleId="FirstParagraph"><w:name w:val="First Paragraph"/><w:basedOn w:val="BodyText"/><w:qFormat/></w:style>
  <w:style w:type="paragraph" w:styleId="Compact"><w:name w:val="Compact"/><w:basedOn w:val="BodyText"/><w:qFormat/>
    <w:pPr><w:spacing w:before="20" w:after="20" {{template "leading" .}}/></w:pPr></w:style>
  {{- range .TableSizes}}
  <w:style w:type="paragraph" w:styleId="TableText{{.}}"><w:name w:val="Table Text {{.}}"/><w:basedOn w:val="Normal"/>
    <w:pPr><w:spacing w:before="25" w:after="25"/></w:pPr>
    <w:rPr><w:sz w:val="{{.}}"/></w:rPr></w:style>
  {{- end}}
  <w:style w:type="paragraph" w:styleId="Spacer"><w:name w:val="Spacer"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:spacing w:line="160" w:lineRule="exact"/></w:pPr></w:style>
  <w:style w:type="paragraph" w:styleId="Title"><w:name w:val="Title"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:keepNext/><w:spacing w:before="0" w:after="220"/><w:jc w:val="center"/></w:pPr>
    <w:rPr><w:b/><w:sz w:val="{{.Scaled 1.5}}"/></w:rPr></w:style>
  <w:style w:type="paragraph" w:styleId="Subtitle"><w:name w:val="Subtitle"/><w:basedOn w:val="Title"/><w:qFormat/>
    <w:pPr><w:spacing w:after="200"/></w:pPr>
    <w:rPr><w:b w:val="0"/><w:sz w:val="{{.Scaled 1.18}}"/></w:rPr></w:style>
  <w:style w:type="paragraph" w:styleId="Author"><w:name w:val="Author"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:keepNext/><w:spacing w:before="0" w:after="100"/><w:jc w:val="center"/></w:pPr></w:style>
  <w:style w:type="paragraph" w:styleId="Date"><w:name w:val="Date"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:spacing w:before="0" w:after="60"/><w:jc w:val="center"/></w:pPr>
    <w:rPr><w:sz w:val="{{.Scaled 0.91}}"/></w:rPr></w:style>
  <w:style w:type="paragraph" w:styleId="Notice"><w:name w:val="Notice"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:pBdr><w:top {{template "box"}}/><w:left {{template "box"}}/><w:bottom {{template "box"}}/><w:right {{template "box"}}/></w:pBdr>
    <w:shd w:val="clear" w:color="auto" w:fill="F2F2F2"/><w:spacing w:before="280" w:after="200"/><w:ind w:left="120" w:right="120"/><w:jc w:val="center"/></w:pPr>
    <w:rPr><w:sz w:val="{{.Scaled 0.91}}"/></w:rPr></w:style>
  <w:style w:type="paragraph" w:styleId="Heading1"><w:name w:val="heading 1"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:keepNext/><w:spacing w:before="330" w:after="80"/><w:outlineLvl w:val="0"/></w:pPr>
    <w:rPr><w:b/><w:sz w:val="{{.Scaled 1.18}}"/></w:rPr></w:style>
  <w:style w:type="paragraph" w:styleId="Heading2"><w:name w:val="heading 2"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:keepNext/><w:spacing w:before="260" w:after="80"/><w:outlineLvl w:val="1"/></w:pPr>
    <w:rPr><w:b/></w:rPr></w:style>
  <w:style w:type="paragraph" w:styleId="Heading3"><w:name w:val="heading 3"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:keepNext/><w:spacing w:before="220" w:after="80"/><w:outlineLvl w:val="2"/></w:pPr>
    <w:rPr><w:i/></w:rPr></w:style>
  <w:style w:type="paragraph" w:styleId="Heading4"><w:name w:val="heading 4"/><w:basedOn w:val="Heading3"/><w:qFormat/>
    <w:pPr><w:spacing w:before="160" w:after="40"/><w:outlineLvl w:val="3"/></w:pPr>
    <w:rPr><w:sz w:val="{{.Scaled 0.91}}"/></w:rPr></w:style>
  <w:style w:type="paragraph" w:styleId="Heading5"><w:name w:val="heading 5"/><w:basedOn w:val="Heading3"/><w:qFormat/>
    <w:pPr><w:spacing w:before="160" w:after="40"/><w:outlineLvl w:val="4"/></w:pPr>
    <w:rPr><w:sz w:val="{{.Scaled 0.91}}"/></w:rPr></w:style>
  <w:style w:type="paragraph" w:styleId="Heading6"><w:name w:val="heading 6"/><w:basedOn w:val="Heading3"/><w:qFormat/>
    <w:pPr><w:spacing w:before="160" w:after="40"/><w:outlineLvl w:val="5"/></w:pPr>
    <w:rPr><w:sz w:val="{{.Scaled 0.91}}"/></w:rPr></w:style>
  <w:style w:type="paragraph" w:styleId="BlockText"><w:name w:val="Block Text"/><w:basedOn w:val="BodyText"/><w:qFormat/>
    <w:pPr><w:ind w:left="440" w:right="440"/></w:pPr></w:style>
  <w:style w:type="paragraph" w:styleId="Bibliography"><w:name w:val="Bibliography"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:keepLines/><w:spacing w:before="40" w:after="40"/><w:ind w:left="440" w:hanging="440"/></w:pPr></w:style>
  <w:style w:type="paragraph" w:styleId="Equation"><w:name w:val="Equation"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:spacing w:before="80" w:after="80"/><w:jc w:val="center"/></w:pPr></w:style>
  <w:style w:type="paragraph" w:styleId="EquationNumber"><w:name w:val="Equation Number"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:jc w:val="right"/></w:pPr></w:style>
  <w:style w:type="paragraph" w:styleId="Figure"><w:name w:val="Figure"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:keepNext/><w:spacing w:before="240" w:after="100"/><w:jc w:val="center"/></w:pPr></w:style>
  <w:style w:type="paragraph" w:styleId="ImageCaption"><w:name w:val="Image Caption"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:keepLines/><w:spacing w:before="0" w:after="280"/></w:pPr>
    <w:rPr><w:sz w:val="{{.Scaled 0.91}}"/></w:rPr></w:style>
  <w:style w:type="paragraph" w:styleId="TableCaption"><w:name w:val="Table Caption"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:pPr><w:keepNext/><w:keepLines/><w:spacing w:before="240" w:after="80"/></w:pPr>
    <w:rPr><w:sz w:val="{{.Scaled 0.91}}"/></w:rPr></w:style>
  <w:style w:type="paragraph" w:styleId="FootnoteText"><w:name w:val="footnote text"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:rPr><w:sz w:val="{{.Scaled 0.82}}"/></w:rPr></w:style>
  <w:style w:type="paragraph" w:styleId="Header"><w:name w:val="header"/><w:basedOn w:val="Normal"/><w:qFormat/>
    <w:rPr><w:sz w:val="{{.Scaled 0.91}}"/></w:rPr></w:style>
  <w:style w:type="character" w:styleId="Hyperlink"><w:name w:val="Hyperlink"/><w:rPr><w:color w:val="000000"/></w:rPr></w:style>
  <w:style w:type="character" w:styleId="FootnoteReference"><w:name w:val="footnote reference"/>
    <w:rPr><w:vertAlign w:val="superscript"/></w:rPr></w:style>
  <w:style w:type="character" w:styleId="VerbatimChar"><w:name w:val="Verbatim Char"/>
    <w:rPr><w:rFonts w:ascii="Courier New" w:hAnsi="Courier New"/><w:w w:val="88"/></w:rPr></w:style>
  <w:style w:type="table" w:styleId="Table"><w:name w:val="Table"/></w:style>
</w:styles>
{{end}}
