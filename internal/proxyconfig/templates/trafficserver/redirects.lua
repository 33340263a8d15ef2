-- A redirect within the origin stays on this server. remap.config names the origin's host.
local origin

function __init__(arguments)
    origin = arguments[1]
end

local function hide_origin()
    local location = ts.client_response.header["Location"] or ""
    local authority, rest = location:match("^[%a:]*//([^/?]+)/*(.*)$")
    if authority and authority:lower():gsub(":%d+$", "") == origin then
        ts.client_response.header["Location"] = "/" .. rest
    end
    return 0
end

function do_remap()
    ts.hook(TS_LUA_HOOK_SEND_RESPONSE_HDR, hide_origin)
    return 0
end
