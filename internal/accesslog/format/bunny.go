package format

import "regexp"

const bunnyFormat = "$upstream_cache_status|$status|$msec|$bytes_sent|$zone|$remote_addr|" +
	"$http_referer|$request_uri|$edge|$http_user_agent|$rest"

var bunnyLine = regexp.MustCompile(`^[A-Z-]+\|\d{3}\|\d{10,}\|\d+\|`)

// detectBunny finds the twelve fields of BunnyCDN, which have no header.
func detectBunny(lines [][]byte, options Options) (*Format, error) {
	for _, line := range lines {
		if len(line) == 0 {
			continue
		}
		if !bunnyLine.Match(line) {
			break
		}
		options.Format = bunnyFormat
		f, err := fromLogFormat(options)
		if err == nil {
			f.Name, f.Assumptions = "bunny", nil
		}
		return f, err
	}
	return nil, errUnrecognised
}
