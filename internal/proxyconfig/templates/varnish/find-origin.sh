# Varnish refuses a name with several addresses, so this gives each a backend.
set -eu
name={{.Upstream.Host}}
addresses=$(getent ahostsv4 -- "$name" || getent ahostsv6 -- "$name")
addresses=$(echo "$addresses" | awk '{ print $1 }' | sort -u)
{
    echo 'import directors;'
    count=0
    for address in $addresses; do
        count=$((count + 1))
        echo "backend origin$count { .host = \"$address\"; .port = \"{{.Upstream.Port}}\"; }"
    done
    echo 'sub vcl_init {'
    echo '    new origin = directors.round_robin();'
    for number in $(seq "$count"); do
        echo "    origin.add_backend(origin$number);"
    done
    echo '}'
    echo 'sub vcl_backend_fetch { set bereq.backend = origin.backend(); }'
    echo '# An address that fails costs a retry at the next.'
    echo "sub vcl_backend_error { if (bereq.retries + 1 < $count) { return (retry); } }"
} > /var/lib/varnish/origin.vcl
