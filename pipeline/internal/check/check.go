// Package check takes the snapshots of a build that its package baseline stores and compares.
package check

import (
	"agulhas/pipeline/internal/check/baseline"
	"agulhas/pipeline/internal/stages"
)

// Snapshot is a build as far as it is compared. version is the program's.
func Snapshot(version string, rendered *stages.Rendered) *baseline.Snapshot {
	var papers []baseline.Paper
	for _, paper := range rendered.Papers {
		papers = append(papers, baseline.Paper{
			Document: paper.Document, Name: paper.Name(), Source: paper.Source,
			Drawn: paper.Drawn, Generated: paper.Generated, TableIDs: paper.TableIDs(),
		})
	}
	return baseline.Take(version, rendered.Builder, papers)
}
