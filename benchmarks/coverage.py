"""How often the careful operator's 95 % interval holds the bench's truth, and what each fault costs."""

import statistics

from pgnb import bench

SEEDS = range(200)

if __name__ == "__main__":
    print("| task | covered | mean Eₙ | s of Eₙ | the method's bias ÷ U |\n|---|--:|--:|--:|--:|")
    for task in bench.TASKS:
        results = [bench.rehearse(task, seed=seed) for seed in SEEDS]
        errors = [one.normalised_error for one in results]
        covered = statistics.mean(abs(error) <= 1 for error in errors)
        bias = statistics.mean(one.causes["method"] / one.expanded for one in results)
        print(
            f"| {task} | {covered:.1%} | {statistics.mean(errors):.2f} | {statistics.stdev(errors):.2f} | {bias:.2f} |"
        )
    print("\nThe median size of the error from handling and faults, over U, for 20 seeds.\n")
    print("| fault | " + " | ".join(bench.TASKS) + " |\n|---" + "|--:" * len(bench.TASKS) + "|")
    for fault in bench.FAULTS:
        cells = []
        for task in bench.TASKS:
            results = [bench.rehearse(task, seed=seed, faults=[fault]) for seed in SEEDS[:20]]
            cells.append(f"{statistics.median(abs(one.causes['handling'] / one.expanded) for one in results):.1f}")
        print(f"| {fault} | " + " | ".join(cells) + " |")
