from hypothesis import given

from engine.chart.graph import NO_CHILD
from engine.chart.soundness import largest_tree
from tests.engine.small_charts import sketches


def largest_below(graph, node):
    return max(
        1
        + graph.first_symbol[graph.rule[edge] + 1]
        - graph.first_symbol[graph.rule[edge]]
        + sum(largest_below(graph, child) for child in graph.children[edge] if child != NO_CHILD)
        for edge in range(*graph.first_edge[node : node + 2])
    )


@given(sketches(contexts=False))
def test_the_largest_tree_is_that_found_by_recursion(sketch):
    graph = sketch.chart().graph
    assert largest_tree(graph) == largest_below(graph, len(graph.first_edge) - 2)
