package prose

import (
	"regexp"
	"strings"
)

// Resolver is the address under which each DOI is found.
const Resolver = "https://doi.org/"

var (
	doiAddress = regexp.MustCompile(`^(?i:doi:(?://)? *)?(10\.[\d.]+/.+)`)
	doiEscapes = strings.NewReplacer("#", "%23", "?", "%3F", " ", "%20")
)

// Target gives the URL to which an address leads, or "" if it is not Linkable.
// The address may also be a DOI, with or without "doi:", or start with "www.".
func Target(address string) string {
	switch doi := doiAddress.FindStringSubmatch(address); {
	case doi != nil:
		return Resolver + doiEscapes.Replace(doi[1])
	case strings.HasPrefix(address, "www."):
		address = "https://" + address
	case !Linkable(address):
		return ""
	}
	// A DOI of the SICI kind ends in ";2-" and a check character, which may be a #.
	return strings.NewReplacer(" ", "%20", ";2-#", ";2-%23").Replace(address)
}
