"""Loading against igraph and NetworkX. Ours is a whole process; theirs is the call alone."""

from functools import partial

import igraph
import networkx
from harness import IABC, fastest, generate, scratch, show, timed

READERS = {
    "txt": (igraph.Graph.Read_Edgelist, partial(networkx.read_edgelist, create_using=networkx.DiGraph)),
    "graphml": (igraph.Graph.Read_GraphML, networkx.read_graphml),
}

if __name__ == "__main__":
    show("format", "links", "iabc s", "peak MB", "igraph", "NetworkX")
    with scratch() as folder:
        for extension, readers in READERS.items():
            for nodes in (10_000, 100_000):
                network = generate(folder / f"network.{extension}", "k-in", "-n", nodes, "-k", 10)
                ours = fastest(IABC, "info", network)
                theirs = [timed(partial(reader, str(network))) for reader in readers]
                show(
                    extension,
                    10 * nodes,
                    ours.seconds,
                    ours.peak_bytes / 1e6,
                    *(f"{seconds / ours.seconds:.1f}x" for seconds in theirs),
                )
