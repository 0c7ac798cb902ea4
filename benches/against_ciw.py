"""Events a second of Shopflow's simulator and of Ciw, on one loop-free shop of ten stations.

Needs `pip install ciw` and `cargo build --release`. An event is an arrival or a completion.
"""
import json
import os
import pathlib
import subprocess
import tempfile
import time

import ciw

RATES = [1.4, 0.9, 0.7, 1.3, 1.2, 0.8, 0.6, 1.4, 1.2, 1.3]
ROUTES = [(0, 1, 0.6), (0, 2, 0.4), (1, 3, 1), (2, 3, 1), (3, 4, 1), (4, 5, 0.55), (4, 6, 0.45),
          (5, 7, 1), (6, 7, 1), (7, 8, 1), (8, 9, 1)]
CAPACITY = 4
HOURS = 15_000
PROGRAM = pathlib.Path(__file__).parent.parent / "target/release/shopflow"


def by_ciw():
    routing = [[0.0] * len(RATES) for _ in RATES]
    for origin, to, share in ROUTES:
        routing[origin][to] = float(share)
    ciw.seed(1)
    simulation = ciw.Simulation(ciw.create_network(
        arrival_distributions=[ciw.dists.Exponential(1.0)] + [None] * (len(RATES) - 1),
        service_distributions=[ciw.dists.Exponential(rate) for rate in RATES],
        number_of_servers=[1] * len(RATES),
        # Ciw's capacity leaves out the servers.
        queue_capacities=[CAPACITY - 1] * len(RATES),
        routing=routing))
    start = time.perf_counter()
    simulation.simulate_until_max_time(HOURS)
    seconds = time.perf_counter() - start
    completions = simulation.get_all_records(only=["service"])
    made = sum(record.node == len(RATES) for record in completions)
    return (len(completions) + simulation.nodes[0].number_of_individuals) / seconds, made / HOURS


def by_shopflow():
    stations = ", ".join(f'(name: "{at}", rate: {rate}, capacity: {CAPACITY})' for at, rate in enumerate(RATES))
    routes = ", ".join(f'(from: "{origin}", to: "{to}", probability: {share})' for origin, to, share in ROUTES)
    with tempfile.TemporaryDirectory() as folder:
        shop = pathlib.Path(folder, "shop.ron")
        shop.write_text(f'Network(version: 1, stations: [{stations}], routes: [{routes}], '
                        'sources: [(name: "In", to: "0", rate: 1.0)])')
        words = [PROGRAM, "solve", shop, "--method", "simulation", "--events", "100000000", "--json"]
        result = json.loads(subprocess.check_output(words))
    return result["events"] / result["seconds"], result["throughput"]


# Whatever else the machine does only ever slows a run down.
theirs, ours = (max(run() for _ in range(3)) for run in (by_ciw, by_shopflow))
for name, (speed, throughput) in ((f"Ciw {ciw.__version__}", theirs), (f"Shopflow on {os.cpu_count()} cores", ours)):
    print(f"{name}: {speed:,.0f} events a second, throughput {throughput:.3f}")
print(f"Ratio: {ours[0] / theirs[0]:.0f}")
