import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "helpers"))
from browser import Browser, is_installed  # noqa: E402
from workspace import Workspace, square_png  # noqa: E402

ODD_NAME = "<img src=x onerror=\"document.title='run'\">{results}&amp;.png"

# For each image of the first result: where it lies within its view, and how wide it is shown.
PLACES = """return [...document.querySelector(".panes").querySelectorAll("img")].map(image => {
  const inner = image.getBoundingClientRect(), outer = image.parentElement.getBoundingClientRect();
  return [inner.left - outer.left, inner.top - outer.top, inner.width].map(Math.round);
})"""


@unittest.skipUnless(is_installed(), "needs Chromium")
class ReportPage(Workspace):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def setUp(self):
        super().setUp()
        for name, dots in (("little.png", 1), ("much.png", 3), ("same.png", 0)):
            self.write(f"old/{name}", square_png())
            self.write(f"new/{name}", square_png(dots))
        self.write(f"new/{ODD_NAME}", square_png())
        self.brickshot("diff", "old", "new", "--html", "alone/page.html", status=1)
        self.browser.open((self.folder / "alone/page.html").as_uri())
        self.browser.wait_for("return document.querySelector('.zoom') && document.images[2].naturalWidth")

    def tearDown(self):
        self.assertEqual(self.browser.errors(), [])

    def place(self):
        places = self.browser.run(PLACES)
        self.assertEqual(places, places[:1] * 3)
        return places[0]

    def test_results_are_worst_first_and_names_stay_text(self):
        self.assertEqual(self.browser.texts(".name"), ["much.png", "little.png", ODD_NAME, "same.png"])
        self.assertEqual(self.browser.driver.title, "brickshot diff: 4 images: 2 changed, 1 added, 1 passed")
        self.assertEqual(self.browser.run("return [...document.images].map(image => image.src.slice(0, 5))"),
                         ["data:"] * 7)

    def test_zooming_and_dragging_move_all_images_together(self):
        fitted = self.place()
        self.browser.click("[name=in]")
        left, top, width = self.place()
        self.assertEqual(width, 20 * 32)
        self.browser.drag(".actual .view", 40, -20)
        self.assertEqual(self.place(), [left + 40, top - 20, width])
        self.browser.click("[name=fit]")
        self.assertEqual(self.place(), fitted)

    def test_zoom_to_change_centres_it_and_the_pointer_reads_it(self):
        self.browser.click("[name=change]")
        self.assertEqual(self.place()[2], 20 * 64)
        self.browser.click(".expected .view")
        self.assertEqual(self.browser.texts("figcaption output")[:2], ["6,5: 90 90 90 255", "6,5: 200 0 0 255"])

    def test_the_slider_uncovers_the_actual_image_over_the_expected_one(self):
        box_of = "return document.querySelector(arguments[0]).getBoundingClientRect().toJSON()"
        clip = "return getComputedStyle(document.querySelector('.actual .view')).clipPath"
        self.assertEqual(self.browser.run(clip), "none")
        self.browser.click("[value=slider]")
        box = self.browser.run(box_of, ".expected .view")
        self.assertEqual(self.browser.run(box_of, ".actual .view"), box)
        self.browser.drag(".slider", round(box["width"] / 4), 0)
        self.assertRegex(self.browser.run(clip), r"inset\(0px 0px 0px 7[45]")

    def test_the_filter_takes_a_name_or_a_status(self):
        shown = ".result:not([hidden]) .name"
        self.browser.type("[name=filter]", "LITT")
        self.assertEqual(self.browser.texts(shown), ["little.png"])
        self.browser.type("[name=filter]", "\b\b\b\badded")
        self.assertEqual(self.browser.texts(shown), [ODD_NAME])
