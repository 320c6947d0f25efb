"""Runs a zaehlwerk command and prints the most memory that it held."""

from pathlib import Path

from zaehlwerk.__main__ import main


def peak_megabytes(process: int | str = "self") -> int:
    status = dict(line.split(":", 1) for line in Path(f"/proc/{process}/status").read_text().splitlines())
    return int(status["VmHWM"].split()[0]) // 1024


if __name__ == "__main__":
    main()
    print(f"peak of the command: {peak_megabytes()} MB")
