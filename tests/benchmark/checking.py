"""Time and memory of `check` on full-size products, in which it must find no problem."""

import json

from .measure import idle_megabytes, in_turn, python, table, verdict

_CHECK = """
import json, fsar_qgis
print(json.dumps([finding.verdict for finding in fsar_qgis.check({folder!r}, {output!r})]))
"""


def report(data, rounds):
    output = data.output / "check.html"
    commands = {
        name.upper(): python(_CHECK.format(folder=str(data.product(name).folder), output=str(output)), output)
        for name in ("rat", "cog")
    }
    idle = idle_megabytes()

    def rows():
        for title, run in in_turn(commands, rounds).items():
            verdicts, above = json.loads(run.printed), run.megabytes - idle
            sound, problems = verdicts.count("ok"), verdicts.count("problem")
            yield (
                title,
                f"{run.seconds:.2f} s: {verdict(run.seconds <= 15)}",
                f"{above:.0f} MB: {verdict(above <= 500)}",
                f"{sound} ok, {problems} problems: {verdict(sound >= 12 and not problems)}",
            )

    table(
        "Checking four channels", ["Product", "Time (15 s)", f"Above the idle {idle:.0f} MB (500)", "Findings"], rows()
    )
