"""What proxies and browsers send, and recovery from a library that fails for a while."""
import os
import shutil

from serving import BRICK, LIBRARY, ServerTest, read_reply, request_head


class Heads(ServerTest):
    def test_a_target_may_be_in_absolute_form(self):
        server = self.serve()

        def body_of(target):
            reply = read_reply(server.connect(request_head("GET", target)))
            self.assertEqual(reply.status, 200, target)
            return reply.body

        for absolute, plain in ((server.url + BRICK, BRICK), ("HTTPS://me:secret@[::1]:1/healthz", "/healthz"),
                                ("http://localhost", "/"), ("http://localhost?from=/healthz", "/")):
            self.assertEqual(body_of(absolute), body_of(plain))
        server.wait_for_log("/?from=")
        self.assertNotIn("secret", server.log())

    def test_a_head_passes_up_to_32_kib_whatever_fills_it(self):
        server = self.serve()
        fillings = {
            "one cookie": ["Cookie: a="],
            "many cookies": ["Cookie: " + "".join(f"c{index:03}={'v' * 70}; " for index in range(400)) + "a="],
            "many headers": [f"X-{index:03}: {'v' * 70}" for index in range(400)],
        }
        for name, headers in fillings.items():
            def head(size):
                padding = "x" * (size - len(request_head("GET", "/healthz", *headers)))
                return request_head("GET", "/healthz", *headers[:-1], headers[-1] + padding)

            with self.subTest(name):
                connection = server.connect()
                for _ in range(2):
                    connection.sendall(head(32768))
                    self.assertEqual(read_reply(connection).status, 200)
                self.assert_error(read_reply(server.connect(head(32769))), 431, "head_too_large", "32768")


class Recovery(ServerTest):
    def test_what_was_made_while_a_file_could_not_be_read_is_not_kept(self):
        print_png = self.folder / "ldraw/parts/textures/print.png"
        self.write("ldraw/parts/1.dat", "0 Printed\n0 !TEXMAP NEXT PLANAR 0 0 0 9 0 0 0 9 0 print.png\n"
                                        "4 16 0 0 0 0 9 0 9 9 0 9 0 0\n")
        other_part = self.folder / "ldraw/parts/2.dat"
        print_png.parent.mkdir()
        # Reading the start of a process's memory fails with EIO, even for root.
        for path in (print_png, other_part):
            os.symlink("/proc/self/mem", path)
        server = self.serve(library=self.folder / "ldraw")
        harmed = server.get("/v1/parts/1.png?size=32")
        self.assertEqual((harmed.headers["Brickshot-Warnings"], harmed.headers["Cache-Control"]), ("1", "no-store"))
        self.assertEqual(server.get("/v1/parts?q=tile").json()["total"], 0)

        print_png.unlink()
        other_part.unlink()
        shutil.copy(f"{LIBRARY}/parts/textures/checks.png", print_png)
        other_part.write_text("0 Tile\n")
        mended = server.get("/v1/parts/1.png?size=32")
        self.assertIsNone(mended.headers["Brickshot-Warnings"])
        self.assertNotEqual(mended.body, harmed.body)
        self.assertEqual(server.get("/v1/parts?q=tile").json()["total"], 1)
