//go:build helpfiles

package main

import (
	"errors"
	"log"
	"os"
	"path/filepath"

	"github.com/spf13/cobra/doc"
)

// With the tag helpfiles, the program only writes its man pages and completions into
// the folder that it is given. The tag keeps a Markdown library out of the released binary.
func init() {
	if err := writeHelpFiles(os.Args[1]); err != nil {
		log.Fatal(err)
	}
	os.Exit(0)
}

func writeHelpFiles(dir string) error {
	root := newRootCommand()
	root.DisableAutoGenTag = true
	root.InitDefaultCompletionCmd()
	root.InitDefaultVersionFlag()
	man, completions := filepath.Join(dir, "man", "man1"), filepath.Join(dir, "completions")
	return errors.Join(
		os.MkdirAll(man, 0o755),
		os.MkdirAll(completions, 0o755),
		root.GenBashCompletionFileV2(filepath.Join(completions, "cacheadvisor.bash"), true),
		root.GenZshCompletionFile(filepath.Join(completions, "_cacheadvisor")),
		root.GenFishCompletionFile(filepath.Join(completions, "cacheadvisor.fish"), true),
		root.GenPowerShellCompletionFileWithDesc(filepath.Join(completions, "cacheadvisor.ps1")),
		doc.GenManTree(root, &doc.GenManHeader{Source: "cacheadvisor", Manual: "cacheadvisor manual"}, man),
	)
}
