-- An OSRM profile of true shortest paths: every way is open in both directions, and costs its length.
-- So cut the map down to the ways that count first, or routes will run along rivers and walls.
api_version = 4

local function setup()
  return { properties = { weight_name = "distance", weight_precision = 2, u_turn_penalty = 0 } }
end

local function process_way(profile, way, result)
  result.forward_mode, result.backward_mode = mode.walking, mode.walking
  result.forward_speed, result.backward_speed = 5, 5
  result.forward_rate, result.backward_rate = 1, 1
end

-- OSRM would clip a greater weight, and routes would then not be the shortest.
local function process_segment(profile, segment)
  if segment.distance > 41900 then
    error("One stretch of way is over 41.9 km long. Add a node on it.")
  end
end

return { setup = setup, process_way = process_way, process_segment = process_segment }
