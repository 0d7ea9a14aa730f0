import json

import openpyxl
import pytest
from support import recon_command

import recon
from recon.files.points import read_points
from recon.graph.read_options import ReadOptions

DUE = {"a": [179.5, -17.25], "b": [-179.5, -17.0]}


def features(*entries, **more):
    shapes = [{"type": "Feature", "geometry": {"type": "Point", "coordinates": at}, **rest} for at, rest in entries]
    return json.dumps({"type": "FeatureCollection", "features": shapes, **more})


GRAPHML = (
    '<graphml><key id="d0" for="node" attr.name="y"/><key id="d1" for="node" attr.name="x"/><graph>'
    + "".join(
        f'<node id="{id}"><data key="d0">{y}</data><data key="d1">{x}</data></node>' for id, (x, y) in DUE.items()
    )
    + "</graph></graphml>"
)


@pytest.mark.parametrize(
    ("name", "text", "options"),
    [
        ("stops.txt", "stop_name,stop_id,stop_lat,stop_lon\nA,a,-17.25,179.5\nB,b,-17,-179.5\n", {}),
        ("p.csv", "Junctions\n\nid;lon;lat\na;179,5;-17,25\n;;\nb;-179,5;-17\n", {}),
        ("p.csv", "sep=|\nName|Latitude|Longitude|height\na|17.25° S|179.5° E|3\nb|−17|180.5|\n", {}),
        ("p.txt", "# id lng lat\na 179.5 -17.25\n# a remark\nb -179.5 -17\n", {}),
        ("p.csv", "osmid,y,x,street_count\na,-17.25,179.5,3\nosmid,y,x,street_count\nb,-17,-179.5,1\n", {}),
        ("p.csv", "id,code,e,n\n1,a,179.5,-17.25\n2,b,-179.5,-17\n", {"columns": "code,e,n"}),
        ("p.csv", "id,code,lon,lat\n1,a,179.5,-17.25\n2,b,-179.5,-17\n", {"key": "code"}),
        ("p.geojson", features(([179.5, -17.25, 80], {"id": "a"}), ([-179.5, -17], {"id": "b"})), {}),
        (
            "p.geojson",
            features(*((at, {"id": "0", "properties": {"osmid": id, "x": 1, "y": 2}}) for id, at in DUE.items())),
            {},
        ),
        ("p.json", json.dumps([{"id": id, "lon": lon, "lat": lat} for id, (lon, lat) in DUE.items()]), {}),
        ("p.graphml", GRAPHML, {}),
    ],
)
def test_points_as_people_have_them(tmp_path, name, text, options):
    (tmp_path / name).write_text(text)
    ids, coordinates = read_points(tmp_path / name, ReadOptions.of(**options))
    assert dict(zip(ids, coordinates.tolist(), strict=True)) == DUE


def test_a_workbook_with_a_sheet_of_points(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["from", "to"])
    sheet = book.create_sheet("stops")
    for row in ["Stops"], ["id", "lon", "lat"], *([id, *at] for id, at in DUE.items()):
        sheet.append(row)
    book.save(tmp_path / "p.xlsx")
    assert read_points(tmp_path / "p.xlsx").coordinates.tolist() == list(DUE.values())


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (features(([1, 2], {"id": "a"}), crs={"properties": {"name": "EPSG:3857"}}), "projected.*3857"),
        ("id,x,y\na,826100,5423900\n", "line 2.*no projected"),
        ("id,lon,lat\na,35.7,139.7\n", "look swapped"),
        ("id,from_lon,from_lat,to_lon,to_lat\na,1,2,3,4\n", "more than one pair"),
        ("id,lon,lat\na,1,2\nb,3,4\nTotal,4,6\n", "line 4.*adds up"),
        ("lon,lat\n1,2\n", "no column id"),
        ("id,lon,lat\na,7,4,43,7\n", "more cells"),
    ],
)
def test_what_is_no_point_is_refused(tmp_path, text, words):
    (tmp_path / "p.txt").write_text(text)
    with pytest.raises(recon.InputError, match=words):
        read_points(tmp_path / "p.txt")


def test_a_line_is_cut_at_the_antimeridian_and_a_packed_map_keeps_its_coordinates(tmp_path):
    (tmp_path / "g.csv").write_text("a,b,2\n")
    (tmp_path / "p.csv").write_text("id,lon,lat\na,179.5,-17.5\nb,-179.5,-17\n")
    recon_command("run", "g.csv", "--vertices", "p.csv", "--to", "first.geojson.gz", cwd=tmp_path)
    recon_command("run", "first.geojson.gz", "--to", "second.geojson", cwd=tmp_path)
    line = json.loads((tmp_path / "second.geojson").read_text())["features"][-1]["geometry"]
    assert line["coordinates"] == [[[179.5, -17.5], [180, -17.25]], [[-180, -17.25], [-179.5, -17]]]
