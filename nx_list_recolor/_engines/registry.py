"""All engines, by the name that ``method`` knows them by."""

from nx_list_recolor._engines.degree.engine import DEGREE
from nx_list_recolor._engines.direct import DIRECT
from nx_list_recolor._engines.encoding.engines import CATERPILLAR, ENCODING
from nx_list_recolor._engines.exhaustive import EXHAUSTIVE
from nx_list_recolor._engines.order import ORDER
from nx_list_recolor._engines.pinning import PINNING
from nx_list_recolor._engines.reroute import REROUTE
from nx_list_recolor._engines.slide import SLIDE
from nx_list_recolor._engines.subgraph import SUBGRAPH
from nx_list_recolor._engines.three_color import THREE_COLOR
from nx_list_recolor._engines.walk import WALK

# Where several take turns, they start in this order.
ENGINES = {
    entry.name: entry
    for entry in (
        DIRECT,
        THREE_COLOR,
        CATERPILLAR,
        WALK,
        SLIDE,
        REROUTE,
        ENCODING,
        DEGREE,
        ORDER,
        EXHAUSTIVE,
        SUBGRAPH,
        PINNING,
    )
}
