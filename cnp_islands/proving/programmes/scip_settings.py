"""Where we depart from SCIP's defaults."""

SETTINGS: dict[str, bool | int | str] = {
    # Without the rows that are yet to come, the model misleads all reasoning but that from the cutoff.
    "misc/allowstrongdualreds": False,
    "misc/usesymmetry": 0,
    "misc/scaleobj": False,
    "presolving/maxrestarts": 0,
    "estimation/restarts/restartpolicy": "n",
    # Signals and memory are the caller's.
    "misc/catchctrlc": False,
    "limits/memory": 1500,  # MB
    # The relaxation is large and the tree is small, so SCIP's own effort at each node must be far less.
    "lp/cleanuprowsroot": True,
    "conflict/enable": False,
    "separating/maxrounds": 3,
    "separating/maxstallroundsroot": 3,
    "separating/rapidlearning/freq": -1,
    "branching/relpscost/sbiterofs": 3000,
    "branching/relpscost/inititer": 40,
    "branching/relpscost/initcand": 12,
    "branching/relpscost/maxlookahead": 4,
    "branching/relpscost/maxreliable": 2,
    "branching/relpscost/maxproprounds": 0,
    "branching/relpscost/probingbounds": False,
}
