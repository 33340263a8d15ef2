package accesslog

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// A server writes exchanges in one log format.
type server struct {
	name, detected string
	header         string
	line           func(exchange) string
	options        Options
	// claims is set if the format has a cache status.
	claims bool
}

func (s server) write(exchanges []exchange) string {
	var text strings.Builder
	text.WriteString(s.header)
	for _, e := range exchanges {
		text.WriteString(s.line(e))
		text.WriteByte('\n')
	}
	return text.String()
}

const (
	clf         = "02/Jan/2006:15:04:05 -0700"
	headerBytes = 350
)

func epochSeconds(t time.Time) string { return fmt.Sprintf("%d.%03d", t.Unix(), t.UnixMilli()%1000) }

func commonLine(e exchange) string {
	return fmt.Sprintf(`%s - - [%s] "GET %s HTTP/1.1" %d %d`, e.client, e.end.Format(clf), e.url(), e.status, e.bytes)
}

func combinedLine(e exchange) string { return commonLine(e) + ` "-" "` + e.agent + `"` }

// advisedLine is the format of the proxy configurations that the program writes.
func advisedLine(e exchange) string {
	asked, sent := e.ranges()
	return fmt.Sprintf(`%s "%s" "%s" %s`, combinedLine(e), asked, sent, e.pick("HIT", "MISS"))
}

var servers = []server{
	{name: "common", detected: "combined", line: commonLine},
	{name: "combined", detected: "combined", line: combinedLine},
	{name: "advised", detected: "combined", line: advisedLine, claims: true},
	{name: "apache vhost", detected: "combined",
		line: func(e exchange) string { return "video.example:443 " + combinedLine(e) }},
	{name: "varnishncsa", detected: "combined", line: func(e exchange) string {
		e.path, e.end = "http://video.example"+e.path, e.start.In(time.FixedZone("", -4*3600))
		return combinedLine(e)
	}},
	{name: "log_format", detected: "log_format", claims: true,
		options: Options{Format: `log_format v '$upstream_cache_status|$time_iso8601|$request_time|$remote_addr|'
			'$uri$is_args$args|$body_bytes_sent|$status|$sent_http_content_range|$http_user_agent';`},
		line: func(e exchange) string {
			_, sent := e.ranges()
			return fmt.Sprintf("%s|%s|%.3f|%s|%s|%d|%d|%s|%s", e.pick("HIT", "EXPIRED"), e.end.Format(time.RFC3339),
				e.end.Sub(e.start).Seconds(), e.client, e.url(), e.bytes, e.status, sent, e.agent)
		}},
	{name: "squid", detected: "squid", claims: true, line: func(e exchange) string {
		return fmt.Sprintf("%s %6d %s %s/%d %d GET http://video.example%s - HIER_NONE/- video/mp4", epochSeconds(e.end),
			e.end.Sub(e.start).Milliseconds(), e.client, e.pick("TCP_REFRESH_UNMODIFIED", "TCP_MISS"), e.status,
			e.bytes+headerBytes, e.url())
	}},
	{name: "traffic server", detected: "trafficserver", claims: true, line: func(e exchange) string {
		return fmt.Sprintf("%s %d %s %s/%d %d GET http://video.example%s - DIRECT/origin.example video/mp4",
			epochSeconds(e.start),
			e.end.Sub(e.start).Milliseconds(), e.client, e.pick("TCP_HIT", "TCP_REFRESH_MISS"), e.status,
			e.bytes+headerBytes, e.url())
	}},
	{name: "cloudfront", detected: "cloudfront", claims: true,
		header: "#Version: 1.0\n#Fields: date time x-edge-location sc-bytes c-ip cs-method cs(Host) cs-uri-stem " +
			"sc-status cs(User-Agent) " +
			"cs-uri-query x-edge-result-type time-taken x-forwarded-for x-edge-response-result-type sc-content-len " +
			"sc-range-start sc-range-end\n",
		line: func(e exchange) string {
			span := "-\t-"
			if e.status == 206 {
				span = fmt.Sprintf("%d\t%d", e.from, e.from+e.bytes-1)
			}
			return fmt.Sprintf("%s\tLAX1\t%d\t%s\tGET\td1.example\t%s\t%d\t%s\t%s\tError\t%.3f\t-\t%s\t%d\t%s",
				e.end.Format("2006-01-02\t15:04:05"),
				e.bytes+headerBytes, e.client, e.path, e.status, e.agent, e.query, e.end.Sub(e.start).Seconds(),
				e.pick("Hit", "Miss"), e.bytes, span)
		}},
	{name: "iis", detected: "w3c",
		header: "#Software: Microsoft Internet Information Services 10.0\r\n#Fields: date time s-ip cs-method " +
			"cs-uri-stem cs-uri-query c-ip " +
			"cs(User-Agent) sc-status sc-bytes time-taken\r\n",
		line: func(e exchange) string {
			return fmt.Sprintf("%s 192.0.2.1 GET %s %s %s %s %d %d %d\r", e.end.Format(time.DateTime), e.path, e.query,
				e.client, e.agent,
				e.status, e.bytes+headerBytes, e.end.Sub(e.start).Milliseconds())
		}},
	{name: "cloudflare", detected: "json", claims: true, line: func(e exchange) string {
		return fmt.Sprintf(`{"CacheCacheStatus":%q,"ClientIP":%q,"ClientRequestHost":"video.example",`+
			`"ClientRequestMethod":"GET","ClientRequestURI":%q,`+
			`"ClientRequestUserAgent":%q,"EdgeEndTimestamp":%d,"EdgeResponseBodyBytes":%d,"EdgeResponseBytes":%d,`+
			`"EdgeResponseStatus":%d,`+
			`"EdgeStartTimestamp":%d,"WorkerSubrequest":false}`, e.pick("hit", "miss"), e.client, e.url(), e.agent,
			e.end.UnixNano(),
			e.bytes, e.bytes+headerBytes, e.status, e.start.UnixNano())
	}},
	{name: "caddy", detected: "json", line: func(e exchange) string {
		asked, sent := e.ranges()
		return fmt.Sprintf(`{"level":"info","ts":%s,"logger":"http.log.access","request":{"remote_ip":%q,`+
			`"method":"GET","host":"video.example",`+
			`"uri":%q,"headers":{"User-Agent":[%q],"Range":[%q],"Cache-Control":["no-store"]}},"bytes_read":0,`+
			`"user_id":"","duration":%g,`+
			`"size":%d,"status":%d,"resp_headers":{"Content-Range":[%q],"Date":["Thu, 03 Apr 2025 20:00:00 GMT"]}}`,
			epochSeconds(e.end), e.client, e.url(), e.agent, asked, e.end.Sub(e.start).Seconds(), e.bytes, e.status,
			sent)
	}},
	{name: "akamai", detected: "json", claims: true, line: func(e exchange) string {
		span := ""
		if e.status == 206 {
			span = fmt.Sprintf(`,"range":"%d-%d"`, e.from, e.from+e.bytes-1)
		}
		return fmt.Sprintf(`{"reqTimeSec":%q,"cliIP":%q,"reqHost":"video.example","reqMethod":"GET","reqPath":%q,`+
			`"queryStr":%q,"UA":%q,`+
			`"statusCode":"%d","bytes":"%d","totalBytes":"%d","objSize":"%d","cacheStatus":%q%s}`,
			epochSeconds(e.start), e.client,
			e.path[1:], e.query, e.agent, e.status, e.bytes, e.bytes+headerBytes, e.size, e.pick("1", "0"), span)
	}},
	{name: "google", detected: "json", claims: true, line: func(e exchange) string {
		return fmt.Sprintf(`{"httpRequest":{"requestMethod":"GET","requestUrl":"https://video.example%s",`+
			`"requestSize":"90","status":%d,`+
			`"responseSize":"%d","userAgent":%q,"remoteIp":%q,%s"latency":"0.02s"},"timestamp":%q,`+
			`"receiveTimestamp":"2025-05-01T00:00:00Z"}`,
			e.url(), e.status, e.bytes+headerBytes, e.agent, e.client, e.pick(`"cacheHit":true,`, ""),
			e.start.Format(time.RFC3339Nano))
	}},
	{name: "nginx json", detected: "json", claims: true, line: func(e exchange) string {
		asked, _ := e.ranges()
		return fmt.Sprintf(`{"time_local":%q,"remote_addr":"192.0.2.1","http_x_forwarded_for":%q,"request":"GET %s `+
			`HTTP/2.0","status":"%d",`+
			`"body_bytes_sent":"%d","http_range":%q,"http_user_agent":%q,"upstream_cache_status":%q}`,
			e.end.Format(clf), e.client, e.url(), e.status, e.bytes, asked, e.agent, e.pick("HIT", "MISS"))
	}},
	{name: "bunny", detected: "bunny", claims: true, line: func(e exchange) string {
		return fmt.Sprintf("%s|%d|%d|%d|7|%s|-|https://video.example%s|DE|%s|f00d|DE", e.pick("HIT", "MISS"), e.status,
			e.end.UnixMilli(),
			e.bytes, e.client, e.url(), e.agent)
	}},
	{name: "request list", detected: "csv", header: "Timestamp,Client IP,User Agent,URL,Status,Bytes,Range\n",
		line: func(e exchange) string {
			asked, _ := e.ranges()
			return fmt.Sprintf(`%s,%s,"%s (like, this)",%s,%d,%d,%s`, e.start.Format(time.DateTime), e.client, e.agent,
				e.url(), e.status, e.bytes, asked)
		}},
}

func serverNamed(name string) server {
	return servers[slices.IndexFunc(servers, func(s server) bool { return s.name == name })]
}
