import shlex
import unittest

from serving import DEMO, LIBRARY, ServerTest, placed
from browser import ENTER, RIGHT, Browser, is_installed

SETTLED = """const picture = document.querySelector('#picture');
return !picture.hidden && picture.naturalWidth && document.querySelector('#stage').ariaBusy === 'false'
    && document.querySelector('#url').value.includes(arguments[0])"""

# The pixels on the page, and those of a PNG, as the browser encodes them.
SAME_PIXELS = """const pixels = image => {
  const canvas = Object.assign(document.createElement('canvas'), {width: 512, height: 512});
  canvas.getContext('2d').drawImage(image, 0, 0, 512, 512);
  return canvas.toDataURL();
};
const other = new Image();
other.src = URL.createObjectURL(new Blob([new Uint8Array(arguments[0])]));
return other.decode().then(() => pixels(other) === pixels(document.querySelector('#picture')))"""

DROP = """const dataTransfer = new DataTransfer();
dataTransfer.items.add(new File([arguments[1]], arguments[0]));
document.querySelector('#stage').dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true}))"""


@unittest.skipUnless(is_installed(), "needs Chromium")
class Page(ServerTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def visit(self, *flags, **options):
        server = self.serve(*flags, **options)
        self.browser.errors()
        self.browser.open(server.url)
        self.addCleanup(self.browser.open, "about:blank")
        return server

    def settle(self, words):
        self.browser.wait_for(SETTLED, words)

    def value(self, selector):
        return self.browser.run("return document.querySelector(arguments[0]).value", selector)

    def assert_shows_what_its_command_draws(self):
        words = shlex.split(self.value("#command"))
        self.brickshot(*words[1:], "--library", LIBRARY, status=0)
        picture = self.read(words[-1])
        self.assertTrue(self.browser.run(SAME_PIXELS, list(picture)))
        return picture

    def test_search_colour_turn_and_copy(self):
        server = self.visit()
        self.settle("3001.png")
        self.browser.type("#search", "plate 1x2")
        self.browser.wait_for("return document.querySelector('#results small').textContent === '3023'"
                              " && document.querySelector('#results img').naturalWidth")
        self.browser.click("#results button")
        self.browser.click("#swatches [value='14']")
        self.browser.drag("#stage", 60, 20)
        self.browser.type("#stage", RIGHT)
        self.settle("view=40,0")
        self.assertEqual(self.value("#url"), f"{server.url}/v1/parts/3023.png?size=512&color=14&view=40,0")
        self.assertEqual(self.assert_shows_what_its_command_draws(),
                         server.get(self.value("#url").removeprefix(server.url)).body)
        self.browser.driver.set_permissions("clipboard-read", "granted")
        self.browser.click("[data-copy=url]")
        self.browser.wait_for("return document.querySelector('[data-copy=url]').textContent === 'Copied'")
        self.assertEqual(self.browser.run("return navigator.clipboard.readText()"), self.value("#url"))
        self.assertEqual(self.browser.errors(), [])

    def test_a_chosen_file_is_drawn(self):
        self.visit()
        self.browser.type("#file", str(self.write("it's mine.mpd", DEMO.read_bytes())))
        self.settle("v1/render")
        self.assertEqual(shlex.split(self.value("#url"))[:3], ["curl", "--data-binary", "@it's mine.mpd"])
        self.assert_shows_what_its_command_draws()
        self.assertEqual(self.browser.errors(), [])

    def test_faults_are_shown_as_text(self):
        markup = "<marquee>x</marquee>"
        self.write("library/parts/1.dat", f"0 Brick 2 x 2 {markup}\n3 16 0 0 0 9 0 0 0 9 0\n")
        self.visit(library=str(self.folder / "library"))
        self.settle("1.png")
        self.assertIn(markup, self.browser.texts("#results")[0])
        self.browser.run(DROP, f"{markup}.ldr", placed("1.dat") + placed(f"{markup}.dat"))
        self.settle("allow-missing=1")
        self.assertEqual(self.browser.texts("#subject"), [f"{markup}.ldr"])
        self.assertIn(f"{markup}.dat", self.browser.texts("#message")[0])
        self.assertEqual(self.browser.texts("marquee"), [])
        self.browser.run(DROP, "empty.ldr", "")
        self.browser.wait_for("return document.querySelector('#message').textContent.includes('empty')"
                              " && document.querySelector('#picture').hidden")

    def test_it_asks_for_the_token(self):
        self.visit("--token=sesame")
        self.browser.wait_for("return !document.querySelector('#token').hidden")
        self.browser.type("#token", "sesame" + ENTER)
        self.settle("3001.png")
        self.assertEqual(self.browser.texts("#message"), [""])
        self.assertNotIn("sesame", self.value("#url") + self.value("#command"))
