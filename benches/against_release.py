"""Times two builds of Shopflow side by side on generated shops, and on any further files.

    python3 benches/against_release.py OLD_BINARY NEW_BINARY [SHOP.ron ...]
"""

import json
import pathlib
import random
import subprocess
import sys
import tempfile
import time

EVENTS = 20_000_000
REPEATS = 3


def shop(stations, products, fields, operation, product):
    """Products visit five to ten stations each, which are then 45% to 85% loaded. The arguments add to their fields."""
    rng = random.Random(stations)
    routings = [rng.sample(range(stations), rng.randint(5, 10)) for _ in range(products)]
    machines = [rng.randint(1, 3) for _ in range(stations)]
    demand = 2 / products
    visits = [sum(station in routing for routing in routings) for station in range(stations)]
    times = [count * rng.uniform(0.45, 0.85) / (demand * seen) for count, seen in zip(machines, visits)]
    station_list = ", ".join(f'(name: "S{at}", machines: {count}, {fields(at)})' for at, count in enumerate(machines))
    product_list = ", ".join(
        f'(name: "P{number}", demand: {demand}, {product}'
        f' operations: [{", ".join(operation(at, times[at] * rng.uniform(0.5, 1.5)) for at in routing)}])'
        for number, routing in enumerate(routings)
    )
    return f"stations: [{station_list}], products: [{product_list}]"


def plain_job_shop():
    body = shop(20, 40, lambda at: "", lambda at, hours: f'(station: "S{at}", time: {hours})', "")
    return f"Network(version: 2, {body})"


def work_centres():
    """Sixty centres and 200 products, with two shifts, five crews, set-ups, due dates and prices."""
    fields = lambda at: f"scv: 0.5, machine_cost: {5.0 + at % 25}" + (f', crew: "C{at % 5}", attended: 0.4' if at % 2 == 0 else "")
    operation = lambda at, hours: f'(station: "S{at}", setup: {hours / 4}, time: {hours * 3 / 4})'
    body = shop(60, 200, fields, operation, "when_full: Queue, due: 400.0, margin: 3000.0,")
    crews = ", ".join(f'(name: "C{number}", size: 7, cost: 35.0)' for number in range(5))
    return (
        f'Network(version: 2, calendars: [(name: "Two", hours: ["Mon-Fri 06:00-22:00"])], calendar: "Two",'
        f" rule: DueDate, crews: [{crews}], {body})"
    )


def ask(binary, *words):
    start = time.perf_counter()
    done = subprocess.run([binary, *map(str, words), "--json"], capture_output=True, check=True)
    return json.loads(done.stdout), time.perf_counter() - start


def events_a_second(binaries, path):
    rates = {binary: [] for binary in binaries}
    for _ in range(REPEATS):
        for binary in binaries:
            answer, _ = ask(binary, "solve", path, "--method", "simulation", "--events", EVENTS)
            rates[binary].append(answer["events"] / answer["seconds"] / 1e6)
    return [max(rates[binary]) for binary in binaries]


def show(work, old, new):
    print(f"{work:<52}{old:9.2f}{new:9.2f}{new / old:7.2f}", flush=True)


def main(binaries, more):
    print(f"{'':<52}{'old':>9}{'new':>9}{'ratio':>7}")
    with tempfile.TemporaryDirectory() as folder:
        plain, centres = (pathlib.Path(folder) / name for name in ("plain-job-shop.ron", "work-centres.ron"))
        plain.write_text(plain_job_shop())
        centres.write_text(work_centres())
        for path in (plain, centres, *map(pathlib.Path, more)):
            show(f"Million events a second, {path.stem}", *events_a_second(binaries, path))
        show("Seconds to rank the work centres", *(ask(binary, "bottlenecks", centres)[1] for binary in binaries))
        plans = [ask(binary, "plan", centres) for binary in binaries]
        show("Seconds to plan them", *(seconds for _, seconds in plans))
        show("The plan's cost", *(plan["cost"] for plan, _ in plans))


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(sys.argv[1:3], sys.argv[3:])
