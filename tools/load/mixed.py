"""Good and bad requests in a random order, each with the reply that it must get."""
import contextlib
import http.client
import random
import socket
import subprocess
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from .bench import ROOT, Bench, installed

CLIENTS = 8
# A cache this small keeps the server drawing and evicting.
SERVER_FLAGS = ("--picture-cache=512K", "--max-body=256K")
TRIANGLE = "3 16 0 0 0 20 0 0 0 -20 0\n"


@dataclass
class Case:
    target: str
    status: int
    body: bytes | None = None
    picture: bytes | None = None


def placed(name: str, color: int = 4) -> str:
    return f"1 {color} 0 0 0 1 0 0 0 1 0 0 0 1 {name}\n"


def good_cases(bench: Bench) -> list[Case]:
    cases = []
    upload, output = bench.folder / "upload.mpd", bench.folder / "expected.png"
    for number, part in enumerate(bench.parts(150)):
        options = [f"color={number % 15}", f"view=30,{number * 7 % 360}", "size=64"]
        query = "&".join(options)
        # It overrides a colour and a primitive, which must show in no other picture.
        model = (f"0 FILE a.ldr\n0 !COLOUR Own CODE {number % 15} VALUE #{number:06X} EDGE #FF00FF\n"
                 f"{placed(part + '.dat', number % 15)}0 FILE stud.dat\n{TRIANGLE}").encode()
        upload.write_bytes(model)
        for source, target, body in ((part, f"/v1/parts/{part}.png", None), (str(upload), "/v1/render", model)):
            command = bench.command("render", source, "-o", str(output), *(f"--{option}" for option in options))
            if subprocess.run(command, capture_output=True).returncode == 0:
                cases.append(Case(f"{target}?{query}", 200, body, output.read_bytes()))
    return cases


def bad_cases() -> list[Case]:
    bomb = "".join(f"0 FILE {level}.ldr\n" + placed(f"{level + 1}.ldr") * 10 for level in range(12))
    uploads = [(400, ""), (422, "\0\1\2" * 99), (422, "PK\3\4 cut short"), (422, TRIANGLE + placed("lost.dat")),
               (422, TRIANGLE + placed("../lost.dat")), (422, "0 FILE a.ldr\n" + TRIANGLE + placed("a.ldr")),
               (422, TRIANGLE + "3 16 nan 0 0 1 1 1 2 2 0\n"), (413, f"{bomb}0 FILE 12.ldr\n{TRIANGLE}"),
               (413, "0\n" * 150_000)]
    targets = [(400, "/v1/parts/3001.png?size=x"), (400, "/v1/parts/3001.png?max-pixels=9G"),
               (404, "/v1/parts/lost.png"), (404, "/v1/parts/..%2Flost.png"), (404, "/nowhere"), (405, "/v1/render"),
               (413, "/v1/parts/3001.png?size=60000")]
    return ([Case("/v1/render?size=64", status, body.encode()) for status, body in uploads]
            + [Case(target, status) for status, target in targets])


class Mix:
    def __init__(self, bench: Bench) -> None:
        self.good, self.bad = good_cases(bench), bad_cases()
        self.random = random.Random(1)
        self.tally: Counter[str] = Counter()

    def send(self, port: int, count: int) -> None:
        cases = [self.random.choice(self.good if self.random.random() < 0.6 else self.bad) for _ in range(count)]
        with ThreadPoolExecutor(CLIENTS) as pool:
            for tally in pool.map(lambda first: self.send_in_turn(port, cases[first::CLIENTS]), range(CLIENTS)):
                self.tally += tally

    @staticmethod
    def send_in_turn(port: int, cases: list[Case]) -> Counter[str]:
        tally: Counter[str] = Counter()
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port, timeout=120)) as connection:
            for case in cases:
                connection.request("GET" if case.body is None else "POST", case.target, case.body)
                reply = connection.getresponse()
                content = reply.read()
                right = reply.status == case.status and case.picture in (None, content)
                tally[f"{reply.status} {reply.getheader('Brickshot-Cache', '')}".strip() if right else "wrong"] += 1
                if not right:
                    print(f"wrong: {case.target} gave {reply.status} {content[:200]!r}")
        return tally

    def report(self) -> bool:
        print(f"{self.tally.total()} requests, {self.tally['wrong']} wrong: {dict(sorted(self.tally.items()))}")
        return self.tally["wrong"] == 0


def soak(bench: Bench, requests: int) -> bool:
    mix = Mix(bench)
    with bench.serve(*SERVER_FLAGS) as server:
        memory = []
        for _ in range(10):
            mix.send(server.port, requests // 10)
            memory.append(f"{server.memory_mib():.1f}")
        print(f"MiB resident after each tenth: {' '.join(memory)}; peak {server.memory_mib('VmHWM'):.1f}")
        return mix.report() and server.stop()


def nginx_configuration(bench: Bench, port: int, replica_ports: list[int]) -> str:
    site = (ROOT / "docs" / "server" / "nginx.conf").read_text().replace("listen 80;", f"listen 127.0.0.1:{port};")
    for written, actual in zip((8081, 8082), replica_ports):
        site = site.replace(f":{written};", f":{actual};")
    # Its workers may run as another user.
    bench.folder.chmod(0o755)
    folders = "".join(f"{kind}_temp_path {kind};\n" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    return f"daemon off; pid nginx.pid; error_log nginx.log; events {{}} http {{ access_log off;\n{folders}{site}}}\n"


def replicas(bench: Bench, requests: int) -> bool:
    mix = Mix(bench)
    with bench.serve(*SERVER_FLAGS, log="0.log") as first, bench.serve(*SERVER_FLAGS, log="1.log") as second:
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        (bench.folder / "nginx.conf").write_text(nginx_configuration(bench, port, [first.port, second.port]))
        with subprocess.Popen([installed("nginx"), "-p", str(bench.folder), "-c", "nginx.conf"]) as nginx:
            try:
                while nginx.poll() is None and not (bench.folder / "nginx.pid").exists():
                    time.sleep(0.05)
                mix.send(port, requests // 2)
                with ThreadPoolExecutor(1) as pool:
                    rest = pool.submit(mix.send, port, requests // 2)
                    time.sleep(0.1)
                    stopped = first.stop()
                    rest.result()
            finally:
                nginx.terminate()
        stopped &= second.stop()
    shares = [len((bench.folder / f"{number}.log").read_text().splitlines()) for number in range(2)]
    print(f"The replicas answered {shares[0]} and {shares[1]}; the first was stopped after half of the requests.")
    return mix.report() and stopped and all(shares)
