package markdown

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v4"
)

// This file reads the authors of YAML front matter.

func affiliationsOf(v value) []value {
	return v.get("affiliation", "affiliations", "institute", "code").items()
}

func (r *reading) yamlAuthors(root value) {
	all := root.get("author", "authors").items()
	common := root.get("affiliation", "affiliations", "institute").items()
	listed := listedAffiliations(common, all)
	var authors []signature
	for _, a := range all {
		name := nameOf(a)
		if name == "" && a.is(yaml.ScalarNode) {
			continue
		}
		own := affiliationsOf(a)
		if own == nil && len(common) == 1 {
			own = common
		}
		signed := signature{name: r.frontPhrase(name, a.place()), place: a.place()}
		for _, affiliation := range own {
			signed.affiliations = append(signed.affiliations, r.frontPhrase(r.affiliation(affiliation, listed), a.place()))
		}
		authors = append(authors, signed)
	}
	r.byline(authors)
	for _, address := range r.addresses(root, all) {
		r.addCorrespondence(address.text(), address.place())
	}
}

// closedParticles joins a particle such as d' or al- to the family name.
var closedParticles = strings.NewReplacer("' ", "'", "’ ", "’", "- ", "-")

func nameOf(author value) string {
	name := author.get("name")
	parts := name.joined(" ", "given", "dropping-particle", "non-dropping-particle", "family", "suffix")
	return cmp.Or(author.text(), name.text(), name.get("literal").text(), closedParticles.Replace(parts))
}

func isCorresponding(author value) bool {
	const key = "corresponding"
	attributes := author.get("attributes")
	flag := cmp.Or(author.get(key).text(), attributes.get(key).text())
	listed := slices.ContainsFunc(attributes.items(), func(v value) bool { return v.text() == key })
	return listed || flag != "" && !isOff(flag)
}

// addresses are those of the corresponding authors, or else the one that is given apart, or else the first author's.
func (r *reading) addresses(root value, authors []value) (addresses []value) {
	given := root.get("correspondence")
	corresponding := slices.DeleteFunc(slices.Clone(authors), func(a value) bool { return !isCorresponding(a) })
	for _, a := range corresponding {
		if email := a.get("email"); email.text() != "" {
			addresses = append(addresses, email)
		} else if given.Node == nil {
			r.warn(a.place(), "this corresponding author has no email to print; add one")
		}
	}
	first := slices.IndexFunc(authors, func(a value) bool { return a.get("email").text() != "" })
	switch {
	case addresses != nil:
		return addresses
	case given.Node == nil && len(corresponding) == 0 && first >= 0:
		return []value{authors[first].get("email")}
	}
	return []value{given}
}

// listedAffiliations gives by id those that are listed apart, whose id may be their position, and those under authors.
func listedAffiliations(common, authors []value) map[string]value {
	listed := map[string]value{}
	for _, a := range authors {
		for _, own := range affiliationsOf(a) {
			if id := own.get("id").text(); id != "" && inParts(own) != "" {
				listed[id] = own
			}
		}
	}
	for i, entry := range common {
		listed[cmp.Or(entry.get("id", "code").text(), strconv.Itoa(i+1))] = entry
	}
	return listed
}

func inParts(affiliation value) string {
	return affiliation.joined(", ", "department", "name", "institution", "address", "city", "state", "country")
}

// affiliation words one, which may be the id of another.
func (r *reading) affiliation(v value, listed map[string]value) string {
	ref := v.get("ref").text()
	if entry, found := listed[cmp.Or(v.text(), ref)]; found {
		v = entry
	} else if ref != "" {
		r.warn(v.place(), "no affiliation has the id %s, so that is printed; correct it", ref)
	}
	return cmp.Or(v.text(), inParts(v), ref)
}
