package proxyconfig

import "fmt"

var nginx = product{minCache: mebibyte, files: []string{"/etc/nginx/nginx.conf"}, prepare: prepareNginx}

type nginxValues struct {
	site
	MinUses, Keys, ZoneBytes, BufferBytes int64
	// PrefixRanges are the Range headers of the slices that are stored at once.
	PrefixRanges []string
	InnerPort    int
}

func prepareNginx(s site) (any, []string, error) {
	const keysPerMebibyte = 8000
	v := nginxValues{site: s, MinUses: int64(s.Policy.Number("min-uses")), InnerPort: s.Port + 1}
	v.Keys = s.entries() + s.counters(v.MinUses)
	v.ZoneBytes = (v.Keys/keysPerMebibyte + 1) * mebibyte
	const page, largestBuffer = 4 << 10, 64 << 10
	v.BufferBytes = largestBuffer
	if s.Slice() > 0 {
		v.BufferBytes = min(max(s.Slice()/8/page*page, page), largestBuffer)
	}
	for from := int64(0); from < s.Policy.Bytes("prefix"); from += s.Slice() {
		v.PrefixRanges = append(v.PrefixRanges, fmt.Sprintf("bytes=%d-%d", from, from+s.Slice()-1))
	}
	notes := []string{
		"This replaces nginx.conf; to keep other sites, copy the inside of its http block instead. " +
			"Then: nginx -t && systemctl restart nginx",
		"max_size is enforced up to 10 seconds late, " +
			"so leave room on the disk for 10 seconds of traffic from the origin.",
	}
	if s.Slice() > 0 {
		notes = append(notes, slicedNote,
			"The logged cache status is that of a request's first slice, so measure offload at the origin.")
	}
	return v, notes, nil
}

const slicedNote = "Slicing needs an origin that answers range requests, and files that never change under one URL."
