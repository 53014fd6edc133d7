import io
import os
import signal
import socket
import zipfile

from serving import (BRICK, ENDLESS_MODEL, ENDLESS_TARGET, PATIENCE_SECONDS, ServerTest, fanned_out, placed, poll,
                     read_reply, request_head)

MODEL = placed("3001.dat", 4)
SMALL = "/v1/render?size=64"


def padded(size):
    return MODEL + "0 // " + "x" * (size - len(MODEL) - 5)


def is_closed(connection):
    try:
        return connection.recv(1) == b""
    except ConnectionResetError:
        return True


class Sizes(ServerTest):
    def test_body(self):
        server = self.serve("--max-body=100K")
        self.assertEqual(server.post(SMALL, padded(102400)).status, 200)
        self.assert_error(server.post(SMALL, padded(102401)), 413, "too_large", "--max-body")
        self.assert_error(server.post(SMALL, iter([padded(102401).encode()])), 413, "too_large", "102400 bytes")

    def test_a_large_body_is_refused_whether_the_client_waits_or_sends_on(self):
        server = self.serve("--max-body=100K")
        for headers in ([], ["Expect: 100-continue"]):
            connection = server.connect(request_head("POST", SMALL, "Content-Length: 9000000000", *headers))
            self.assert_error(read_reply(connection), 413, "too_large")
        self.assert_error(server.post(SMALL, padded(30_000_000)), 413, "too_large")

    def test_pixels(self):
        server = self.serve("--max-pixels=4096")
        self.assertEqual(server.get(BRICK).status, 200)
        self.assert_error(server.get("/v1/parts/3001.png?size=64x65"), 413, "too_large", "--max-pixels")
        self.assert_error(self.serve().post("/v1/render?size=60000", MODEL), 413, "too_large", "pixels")

    def test_geometry(self):
        for flag, model in (("--max-elements", fanned_out(9, 2, MODEL)), ("--max-instances", fanned_out(9, 2, MODEL)),
                            ("--max-mesh-elements", MODEL), ("--max-nesting", fanned_out(1, 60, MODEL))):
            with self.subTest(flag):
                self.assert_error(self.serve(f"{flag}=50").post(SMALL, model), 413, "too_large", flag)

    def test_the_defaults_stop_small_files_that_stand_for_huge_ones(self):
        server = self.serve()
        archive = io.BytesIO()
        with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as studio:
            studio.writestr("model.ldr", padded(70_000_000))
        for body in (fanned_out(10, 12, MODEL), fanned_out(1, 3000, MODEL), archive.getvalue()):
            for target in (SMALL, "/v1/info"):
                self.assert_error(server.post(target, body), 413, "too_large", "--max-")

    def test_bodies_in_transit_are_bounded_together(self):
        server = self.serve("--max-body=1M")
        body = padded(1_000_000).encode()
        head = request_head("POST", SMALL, f"Content-Length: {len(body) + 1}")
        senders = [server.connect(head + body) for _ in range(24)]

        def is_full():
            # Senders that arrive together may be refused together and leave room, so more follow one by one.
            senders.append(server.connect(head + body))
            return server.post(SMALL, body).status == 503

        poll(is_full, "the memory for uploads to fill")
        self.assertEqual(server.post(SMALL, MODEL).status, 200)
        for sender in senders:
            sender.close()
        poll(lambda: server.post(SMALL, body).status == 200, "the memory to be given back")


class Work(ServerTest):
    def test_a_render_past_its_deadline_is_cancelled(self):
        server = self.serve("--timeout=0.5")
        self.assert_error(server.post(ENDLESS_TARGET, ENDLESS_MODEL), 504, "timeout", "--timeout")
        server.wait_for_model_jobs(0)

    def test_the_work_of_a_client_that_hung_up_is_cancelled(self):
        server = self.serve("--timeout=3600")
        connection = server.begin_post(ENDLESS_TARGET, ENDLESS_MODEL)
        server.wait_for_model_jobs(1)
        connection.close()
        server.wait_for_model_jobs(0)
        server.wait_for_log(" 499 ")

    def test_huge_models_fill_their_own_queue_and_thumbnails_go_on(self):
        server = self.serve("--timeout=3600", "--threads=2", "--queue=1")
        server.begin_post(ENDLESS_TARGET, ENDLESS_MODEL)
        server.wait_for_model_jobs(1)
        self.assertEqual(server.post(SMALL, MODEL).status, 200)
        for _ in range(2):
            server.begin_post(ENDLESS_TARGET, ENDLESS_MODEL)
        server.wait_for_model_jobs(3)
        for reply in (server.post(SMALL, MODEL), server.get("/v1/parts/3001.png?size=2000")):
            self.assert_error(reply, 503, "busy", "queue is full")
            self.assertEqual(reply.headers["Retry-After"], "1")
        self.assertEqual(server.get(BRICK).body, self.rendered("3001", "--size=64"))

    def test_a_job_does_not_wait_in_the_queue_for_ever(self):
        server = self.serve("--timeout=1", "--threads=2")
        connections = [server.begin_post(ENDLESS_TARGET, ENDLESS_MODEL) for _ in range(8)]
        errors = [read_reply(connection).json() for connection in connections]
        self.assertEqual({error["code"] for error in errors}, {"timeout", "busy"})


class Clients(ServerTest):
    def test_slow_and_idle_clients_do_not_keep_others_out(self):
        server = self.serve("--max-connections=20", "--client-timeout=3600")
        beginnings = (b"", b"GET / HTTP/1.1\r\nHo", request_head("POST", SMALL, "Content-Length: 99") + b"0")
        idlers = [server.connect(beginnings[number % 3]) for number in range(200)]
        self.assertEqual((server.get(BRICK).status, server.post(SMALL, MODEL).status), (200, 200))
        self.assertTrue(all(map(is_closed, idlers[:100])))

    def test_a_client_that_drips_bytes_is_dropped(self):
        server = self.serve("--client-timeout=0.3")
        self.assertTrue(is_closed(server.connect()))
        for beginning in (b"GET /drip HTTP/1.1\r\nA: ", request_head("POST", SMALL, "Content-Length: 999999")):
            connection = server.connect(beginning)
            with self.assertRaises(ConnectionError):
                poll(lambda: connection.sendall(b"0"), "the server to hang up")
        server.wait_for_log("/drip 408")

    def test_malformed_http_is_refused(self):
        server = self.serve()
        for request, status in ((request_head("POST", SMALL, "Content-Length: many"), 400),
                                (request_head("POST", SMALL, "Transfer-Encoding: chunked") + b"zz\r\n", 400),
                                (b"GET / HTTP/9.9\r\n\r\n", 505), (request_head("GET", "/", "No colon"), 400)):
            self.assertEqual(read_reply(server.connect(request)).status, status)
        self.assertEqual(server.get(BRICK).status, 200)

    def test_a_log_that_nobody_reads_stops_nothing(self):
        reading, writing = os.pipe()
        self.addCleanup(os.close, reading)
        server = self.serve(log=writing)
        os.close(writing)
        for _ in range(1300):
            self.assertEqual(server.get("/healthz?" + "x" * 1000).status, 200)
        self.assertGreater(server.metric("brickshot_log_lines_dropped_total"), 0)


class Stopping(ServerTest):
    def stop(self, server, how):
        def refuses():
            with socket.socket() as probe:
                return probe.connect_ex(server.address) != 0
        server.process.send_signal(how)
        poll(refuses, "the server to stop accepting")

    def test_sigterm_finishes_the_requests_in_flight(self):
        server = self.serve("--timeout=3", "--client-timeout=3600")
        idler, dawdler = server.connect(), server.connect(b"GET / HTTP/1.1\r\nHo")
        uploader = server.connect(request_head("POST", SMALL, f"Content-Length: {len(MODEL)}"))
        worker = server.begin_post(ENDLESS_TARGET, ENDLESS_MODEL)
        server.wait_for_model_jobs(1)
        self.stop(server, signal.SIGTERM)
        uploader.sendall(MODEL.encode())
        reply = read_reply(uploader)
        self.assertEqual(reply.body, self.rendered(self.write("a.ldr", MODEL), "--size=64"))
        self.assertEqual(reply.headers["Connection"], "close")
        self.assert_error(read_reply(worker), 504, "timeout")
        self.assertEqual(server.process.wait(PATIENCE_SECONDS), 0)
        self.assertTrue(is_closed(idler) and is_closed(dawdler))

    def test_a_second_signal_drops_them(self):
        server = self.serve("--timeout=3600")
        worker = server.begin_post(ENDLESS_TARGET, ENDLESS_MODEL)
        server.wait_for_model_jobs(1)
        self.stop(server, signal.SIGINT)
        server.process.send_signal(signal.SIGINT)
        self.assertEqual(server.process.wait(PATIENCE_SECONDS), 0)
        self.assertTrue(is_closed(worker))
