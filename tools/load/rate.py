"""The server's rate and latency by wrk, beside the rate of `batch`."""
import random
import re
import subprocess
import time

from .bench import Bench, installed

WRK_SCRIPT = """
local requests, turn = {}, 0
function init(arguments)
  for part in io.lines(arguments[1]) do
    requests[#requests + 1] = wrk.format("GET", "/v1/parts/" .. part .. ".png?size=256&allow-missing=1")
  end
end
function request()
  turn = turn % #requests + 1
  return requests[turn]
end
function done(summary, latency)
  local e = summary.errors
  io.write(string.format("figures %f %f %f %d\\n", summary.requests / summary.duration * 1e6,
    latency:percentile(50) / 1000, latency:percentile(99) / 1000, e.connect + e.read + e.write + e.status + e.timeout))
end
"""


def measure(bench: Bench, seconds: int) -> bool:
    # More parts than the mesh cache holds, so that the server loads each one anew, as batch must.
    parts = bench.parts(2000)
    random.Random(1).shuffle(parts)
    listing, script, pictures = bench.folder / "parts.txt", bench.folder / "parts.lua", bench.folder / "pictures"
    listing.write_text("\n".join(parts))
    script.write_text(WRK_SCRIPT)

    command = bench.command("batch", f"--list={listing}", f"--out={pictures}", "--size=256", "--allow-missing")
    batch_rate = 0.0
    # The first run may find the library's files cold, which would flatter the server.
    for _ in range(2):
        start = time.perf_counter()
        subprocess.run(command, capture_output=True)
        batch_rate = max(batch_rate, len(parts) / (time.perf_counter() - start))
    drawn = [part for part in parts if (pictures / f"{part}.png").exists()]
    listing.write_text("\n".join(drawn))
    print(f"batch: {len(drawn)} of {len(parts)} parts, {batch_rate:.0f} a second\n")

    print("| Connections | Pictures a second | Of `batch` | p50 | p99 | Errors |\n|---|---|---|---|---|---|")
    errors = 0
    for connections in (1, 16, 256):
        with bench.serve("--picture-cache=0") as server:
            output = subprocess.check_output([installed("wrk"), "-t1", f"-c{connections}", f"-d{seconds}s",
                                              "--timeout=30s", "-s", str(script), f"http://127.0.0.1:{server.port}",
                                              "--", str(listing)], text=True)
        rate, median, tail, failed = map(float, re.findall(r"figures (.*)", output)[0].split())
        print(f"| {connections} | {rate:.0f} | {rate / batch_rate:.0%} | {median:.1f} ms | {tail:.1f} ms "
              f"| {failed:.0f} |")
        errors += int(failed)
    return errors == 0
