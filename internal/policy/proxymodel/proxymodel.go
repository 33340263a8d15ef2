// Package proxymodel predicts what real proxies do under the configurations that internal/proxyconfig writes.
//
// Each is a rule of package wholefile, bent in three ways: what it does with a miss on part of a file, how much
// space an object takes beyond its bytes, and how much of the disk it uses. The overheads were measured on
// Debian 12's packages, and docs/proxies.md compares the models with the programs.
package proxymodel

// inBlocks is a file on disk: a header, the body, and the rest of its last block.
func inBlocks(size int64) int64 {
	const header, block = 700, 4096
	return roundUp(header+size, block)
}

func roundUp(n, unit int64) int64 { return (n + unit - 1) / unit * unit }
