-- For wrk: each request has its own z_o, z_r and c.
math.randomseed(os.time())

function request()
  local z_o, z_r, c = 2 + 2 * math.random(), 4 * math.random(), 0.5 + 4 * math.random()
  return wrk.format(nil, string.format("%s?z_o=%.12f&z_r=%.12f&c=%.12f", wrk.path, z_o, z_r, c))
end
