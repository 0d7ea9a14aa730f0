-- An OSRM profile of true shortest paths that obeys one-way streets: every way costs its length, and turns are free.
-- So cut the map down to the ways that count first, or routes will run along rivers and walls.
api_version = 4

local function setup()
  return {
    properties = { weight_name = "distance", weight_precision = 2, u_turn_penalty = 0, continue_straight_at_waypoint = false }
  }
end

local function process_way(profile, way, result)
  local oneway, junction = way:get_value_by_key("oneway"), way:get_value_by_key("junction")
  local implied = junction == "roundabout" or junction == "circular" or way:get_value_by_key("highway") == "motorway"
  local against = oneway == "-1" or oneway == "reverse"
  local along = oneway == "yes" or oneway == "true" or oneway == "1" or (oneway == nil and implied)
  result.forward_mode = against and mode.inaccessible or mode.driving
  result.backward_mode = along and mode.inaccessible or mode.driving
  result.forward_speed, result.backward_speed = 30, 30
  result.forward_rate, result.backward_rate = 1, 1
end

-- OSRM would clip a greater weight, and routes would then not be the shortest.
local function process_segment(profile, segment)
  if segment.distance > 41900 then
    error("One stretch of way is over 41.9 km long. Add a node on it.")
  end
end

return { setup = setup, process_way = process_way, process_segment = process_segment }
