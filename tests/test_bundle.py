from pgnb._serving import bundle


def test_the_bundle_holds_the_listed_chunks_that_exist(tmp_path):
    own, extension = tmp_path / "static", tmp_path / "extensions" / "bqplot" / "static"
    listed = (bundle.files("pgnb._serving") / "chunks.txt").read_text().split()
    first, other = listed[0], next(line for line in listed if line.startswith("bqplot/")).partition("/")[2]
    for path, text in {
        own / f"{first}.voila.js": "one",
        own / "0.voila.js": "no",
        extension / f"{other}.ab.js": "two",
    }.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    assert bundle.gather([own], [tmp_path / "extensions"]) == b"(() => {\none\n})();\n(() => {\ntwo\n})();\n"
