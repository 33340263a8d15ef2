# `cacheadvisor profile --log` and `advise --log` read this format.
logging:
  formats:
    - name: cacheadvisor
      format: '%<chi> - %<caun> [%<cqtn>] "%<cqtx>" %<pssc> %<pscl> "%<{Referer}cqh>" "%<{User-Agent}cqh>" "%<{Range}cqh>" "%<{Content-Range}psh>" %<crc>'
  filters:
    # Leave out the requests that plugins make.
    - name: viewers
      action: accept
      condition: cqint MATCH 0
  logs:
    - filename: access
      format: cacheadvisor
      mode: ascii
      filters: [viewers]
