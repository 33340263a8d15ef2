# For Traffic Server 10, and untested: the settings that records.config explains.
{{.YAML -}}
