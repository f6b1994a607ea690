from corpusmith.query.statistics.charts import Rate, timeline_chart


def test_only_an_interval_that_leaves_the_scale_has_an_arrow():
    sure, unsure = Rate(2020, "2020", 10, 8, 12), Rate(2021, "2021", 10, 1, 900)
    assert timeline_chart("rate", [sure]).count("↑") == 0
    assert timeline_chart("rate", [sure, unsure]).count("↑") == 1
