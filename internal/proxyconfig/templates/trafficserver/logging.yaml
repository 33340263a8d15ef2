{{if .Slice -}}
# A line for each viewer's request, and a FETCH line for each block from the origin.
{{else -}}
# A line for each viewer's request, with the bytes that it took from the origin.
{{end -}}
# `cacheadvisor advise --log` and `verify --log` read this format.
logging:
  formats:
    - name: cacheadvisor
      format: '%<chi> - %<caun> [%<cqtn>] "{{if .Slice}}%<{@Method}psh>{{else}}%<cqhm>{{end}} {{if .KeepHost}}http://%<{Host}cqh>{{end}}%<cquup>" %<pssc> %<pscl> "%<{Referer}cqh>" "%<{User-Agent}cqh>" "%<{Range}cqh>" "%<{Content-Range}psh>" %<crc> "%<{Cache-Control}psh>" "%<{Vary}psh>"{{if not .Slice}} origin(%<sscl>){{end}}'
  logs:
    - filename: access
      format: cacheadvisor
      mode: ascii
