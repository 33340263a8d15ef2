package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"cacheadvisor/internal/app"
	"cacheadvisor/internal/badinput"
	"cacheadvisor/internal/policy"
	"cacheadvisor/internal/proxyconfig"
	"cacheadvisor/internal/safefile"
)

type configOptions struct {
	app.Question
	workload     workloadFlags
	path, format string
}

func newConfigCommand() *cobra.Command {
	var o configOptions
	cmd := &cobra.Command{
		Use:   "config POLICY --cache SIZE [WORKLOAD]",
		Short: "Print a configuration for nginx, Varnish, Traffic Server or Squid",
		Long: `Print a complete proxy configuration for a policy, sized for the workload if one
is given. For a policy that no proxy runs, it prints the nearest, and the loss.`,
		Example: `  cacheadvisor config nginx:slice=1MiB:min-uses=2 --cache 500GB --origin https://origin.example.com
  cacheadvisor config nginx:slice=1MiB --cache 2TB --conf-d --drop-param token --auth-request http://localhost/check
  cacheadvisor config retention --cache 2TB --log access.log -o nginx.conf`,
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: policy.Names(),
		RunE:      func(cmd *cobra.Command, args []string) error { return o.run(cmd, args) },
	}
	o.workload.registerFields(cmd, "cache", "ram", "metric")
	registerOrigin(cmd, &o.Origin)
	o.registerProxy(cmd)
	registerKnowledge(cmd, &o.Knowledge)
	cmd.Flags().StringVarP(&o.path, "output", "o", "", "write to this `file`")
	cmd.Flags().StringVar(&o.format, "format", "", "output `format`: text, or json with each file apart")
	complete(cmd, "format", "text", "json")
	o.workload.register(cmd, "startup", "disk-bandwidth")
	cmd.Flags().Lookup("drop-param").Usage = "URL `parameters` to leave out of the cache key, such as tokens; " +
		"a hit is then served to anyone"
	return cmd
}

func (o *configOptions) registerProxy(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&o.KeepHost, "keep-host", false,
		"keep the hosts that viewers name apart, in the key and at the origin (default: if the log has several)")
	flags.BoolVar(&o.ConfD, "conf-d", false, "nginx: write a file for conf.d, and not a whole nginx.conf")
	flags.StringVar(&o.AuthRequest, "auth-request", "",
		"nginx: have this `URL` allow each request, hits too; with no path it gets a HEAD of the viewer's URL")
	flags.StringVar(&o.Resolver, "resolver", "", "nginx: keep looking the origin up at this name server's `address`")
}

func (o *configOptions) run(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return badinput.Errorf("name a policy, such as nginx:slice=1MiB; " +
			"`cacheadvisor advise --among nginx` finds the best setting")
	}
	if o.path == "-" {
		o.path = ""
	}
	if o.format == "" && strings.EqualFold(filepath.Ext(o.path), ".json") {
		o.format = "json"
	}
	if o.format != "" && o.format != "text" && o.format != "json" {
		return badinput.Errorf("a configuration cannot be written as %q; choose text or json", o.format)
	}
	spec, err := policy.Parse(args[0])
	if err != nil {
		return err
	}
	source, err := o.workload.source(cmd)
	if err != nil {
		return err
	}
	o.MergeHosts = cmd.Flags().Changed("keep-host") && !o.KeepHost
	if err := source.ProxyOptions(o.Question).Check(); err != nil {
		return err
	}
	if err := safefile.CheckPath(o.path, append(o.workload.inputs(), o.Knowledge)...); err != nil {
		return err
	}
	stop := showProgress(cmd, "Sizing the configuration")
	config, substituted, err := source.Config(cmd.Context(), spec, o.Question)
	stop()
	if err != nil {
		return err
	}
	if substituted {
		tell(cmd, "%s", config.Notes[0])
	}
	warn(cmd, config.Warnings...)
	return o.write(cmd, config)
}

func (o *configOptions) write(cmd *cobra.Command, config proxyconfig.Config) (err error) {
	content := []byte(config.Text())
	if o.format == "json" {
		content, err = json.MarshalIndent(config, "", "  ")
		if err != nil {
			return err
		}
	}
	if o.path == "" {
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s", content)
		return err
	}
	return safefile.WriteBytes(o.path, content)
}
