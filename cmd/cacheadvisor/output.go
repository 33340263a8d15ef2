package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"cacheadvisor/internal/report"
	"cacheadvisor/internal/safefile"
	"cacheadvisor/model"
)

// output is --format and -o.
type output struct {
	name, path string
	format     report.Format
}

func (o *output) register(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&o.name, "format", "", "output `format`: "+strings.Join(report.Formats(), ", "))
	cmd.Flags().StringVarP(&o.path, "output", "o", "", "write to this `file`, in the format of its extension")
	complete(cmd, "format", report.Formats()...)
}

// check refuses a wrong format or path before any work is done.
func (o *output) check(inputs ...string) (err error) {
	if o.path == "-" {
		o.path = ""
	}
	o.format, err = report.FormatFor(o.name, o.path)
	if err != nil {
		return err
	}
	return safefile.CheckPath(o.path, inputs...)
}

// write delivers the report. Warnings also go to standard error, unless the
// reader is looking at a text report that holds them.
func (o *output) write(cmd *cobra.Command, r report.Report, warnings ...model.Warning) error {
	if o.path != "" || o.format != report.Text {
		warn(cmd, warnings...)
	}
	if o.path == "" {
		return r.Write(cmd.OutOrStdout(), o.format)
	}
	if err := r.Save(o.path, o.format); err != nil {
		return err
	}
	tell(cmd, "Wrote %s", o.path)
	return nil
}

func warn(cmd *cobra.Command, warnings ...model.Warning) {
	for _, warning := range warnings {
		tell(cmd, "warning: %s", warning.Message)
	}
}

// tell writes a line to standard error.
func tell(cmd *cobra.Command, format string, args ...any) {
	fmt.Fprintln(cmd.ErrOrStderr(), report.Printable(fmt.Sprintf(format, args...)))
}
