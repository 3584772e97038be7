"""Remakes the pictures and the recording from the release binary. Needs tmux, Chromium, the DejaVu fonts, pillow and pyte."""

import subprocess
import tempfile
import time
from pathlib import Path

from terminal import Terminal

HERE = Path(__file__).resolve().parent
BINARY = str(HERE.parent / "target" / "release" / "taktline")
INSTANCES = HERE.parent / "instances"
SIZE = (150, 40)
SMALL = (80, 24)
RECORDED = (110, 32)
LIVE_FRAMES = 20
FRAME_MILLISECONDS = 200
INVENTED_SHEET = """Fan line (invented)
Takt time (s),75

Operator,Op,Work element,Time (s),Std dev,Predecessors
Anna,10,Load frame,24,1.2,
,20,Fit motor,31,2.0,10
,30,Route cable,18,0.9,20
Ben,40,Prepare hub,12,0.5,
,50,Fit blades,22,1.1,"30, 40"
,60,Mount guard,35,2.4,50
Chen,70,Spin test,41,3.1,60
,80,Pack,33,1.6,70
,,All,216,,
"""


def save(terminal: Terminal, name: str) -> None:
    time.sleep(0.3)
    terminal.picture().quantize(128).save(HERE / f"{name}.png", optimize=True)


def solve(terminal: Terminal, keys: str, seconds: float) -> None:
    """Lets a search run for a while, then stops it if it has not ended."""
    terminal.press(keys)
    time.sleep(seconds)
    terminal.press("x")
    time.sleep(0.3)


def screens() -> None:
    with Terminal([BINARY], SIZE) as terminal:
        save(terminal, "start")
        terminal.press("Enter 1")
        save(terminal, "line")
        terminal.press("2 p Space")
        time.sleep(5)
        solve(terminal, "x a", 3)
        save(terminal, "solve")
        terminal.press("3")
        save(terminal, "stations")
        terminal.press("6")
        save(terminal, "runs")
        terminal.press(f"7 Enter {INSTANCES / 'e-bike-orders.csv'} Enter w 1 Tab 06:00")
        solve(terminal, "Enter", 2)
        save(terminal, "orders")
    with Terminal([BINARY, str(INSTANCES / "fan-line.csv")], SMALL) as terminal:
        solve(terminal, "i 1", 1)
        terminal.press("Home")
        save(terminal, "today")
    with Terminal([BINARY, "pump-cell"], SIZE) as terminal:
        solve(terminal, "Space", 3)
        terminal.press("3 y k Right Right")
        save(terminal, "standard-work")
    with Terminal([BINARY, "mower-line"], RECORDED) as terminal:
        solve(terminal, "Space", 2)
        terminal.press("3 n")
        save(terminal, "equipment")
        solve(terminal, "u Enter", 1)
        terminal.press("Home")
        save(terminal, "simulation")
    with Terminal([BINARY, "shirt-line"], RECORDED) as terminal:
        terminal.press("3 T Down Down Down Space")
        save(terminal, "people")
        solve(terminal, "Space 3", 5)
        terminal.press("Home")
        save(terminal, "fragility")
    for example, screen, name in [
        ("p19", "3", "two-sided"),
        ("level12", "4", "sequence"),
        ("tamura7", "5", "timeline"),
    ]:
        with Terminal([BINARY, example], SIZE) as terminal:
            solve(terminal, "a", 1.5)
            terminal.press(screen)
            save(terminal, name)


def recording() -> None:
    """A solve at its real speed, and then its result. Painting is slow, so it comes afterwards."""
    frames: list[tuple[str, int]] = []
    with Terminal([BINARY, "e-bike"], RECORDED) as terminal:

        def hold(keys: str, milliseconds: int) -> None:
            terminal.press(keys)
            time.sleep(0.3)
            frames.append((terminal.capture(), milliseconds))

        hold("", 1200)
        terminal.press("Space")
        start = time.monotonic()
        for frame in range(LIVE_FRAMES):
            time.sleep(max(0.0, start + frame * FRAME_MILLISECONDS / 1000 - time.monotonic()))
            frames.append((terminal.capture(), FRAME_MILLISECONDS))
        for keys, milliseconds in [("x", 1500), ("3", 3000), ("y", 2000)]:
            hold(keys, milliseconds)
        first, *rest = (terminal.picture(shown=shown).quantize(64) for shown, _ in frames)
    durations = [milliseconds for _, milliseconds in frames]
    first.save(HERE / "live.gif", save_all=True, append_images=rest, duration=durations, loop=0, optimize=True)


def import_dialog() -> None:
    with tempfile.TemporaryDirectory() as folder:
        sheet = Path(folder, "fans.csv")
        sheet.write_text(INVENTED_SHEET)
        with Terminal([BINARY], (100, 28)) as terminal:
            terminal.press(f"C-o {sheet} Enter Right Right Right Right")
            save(terminal, "import")


def report() -> None:
    with tempfile.TemporaryDirectory() as folder:
        page = Path(folder, "report.html")
        subprocess.run([BINARY, "balance", "e-bike", "--time-limit", "1", "-o", str(page)], check=True)
        # The page is our own and has no scripts; Chromium's sandbox cannot start in most containers.
        flags = ["--headless", "--no-sandbox", "--hide-scrollbars", "--window-size=1150,1300"]
        subprocess.run(["chromium", *flags, f"--screenshot={HERE / 'report.png'}", page.as_uri()], check=True)


if __name__ == "__main__":
    screens()
    recording()
    import_dialog()
    report()
