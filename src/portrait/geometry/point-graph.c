#include "portrait/geometry/point-graph.h"

#include "portrait/geometry/curve.h"

#define MAX_LOOSE_ENDS 2000

typedef struct {
    SxPoint pixel;
    guint n_links;
    guint links[2];
} Vertex;

static Vertex *
vertex(const GArray *graph, guint index)
{
    return &g_array_index(graph, Vertex, index);
}

GArray *
sx_point_graph_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(Vertex));
}

guint
sx_point_graph_add(GArray *graph, SxPoint pixel)
{
    Vertex added = {pixel};

    g_array_append_val(graph, added);
    return graph->len - 1;
}

SxPoint
sx_point_graph_get(const GArray *graph, guint index)
{
    return vertex(graph, index)->pixel;
}

void
sx_point_graph_join(GArray *graph, guint a, guint b)
{
    Vertex *first = vertex(graph, a);
    Vertex *second = vertex(graph, b);

    g_return_if_fail(a != b && first->n_links < 2 && second->n_links < 2);

    first->links[first->n_links++] = b;
    second->links[second->n_links++] = a;
}

static double
gap(const GArray *graph, guint a, guint b)
{
    return sx_point_distance(sx_point_graph_get(graph, a), sx_point_graph_get(graph, b));
}

gboolean
sx_point_graph_join_ends(GArray *graph, double reach)
{
    guint ends[MAX_LOOSE_ENDS];
    guint count = 0;

    for (guint i = 0; i < graph->len; i++) {
        if (vertex(graph, i)->n_links != 1)
            continue;
        if (count == MAX_LOOSE_ENDS)
            return FALSE;
        ends[count++] = i;
    }
    while (count >= 2) {
        guint end = ends[--count];
        guint nearest = 0;

        for (guint i = 1; i < count; i++)
            if (gap(graph, end, ends[i]) < gap(graph, end, ends[nearest]))
                nearest = i;
        if (gap(graph, end, ends[nearest]) <= reach) {
            sx_point_graph_join(graph, end, ends[nearest]);
            ends[nearest] = ends[--count];
        }
    }
    return TRUE;
}

static GArray *
follow(const GArray *graph, const SxPlane *plane, guint start, guint8 *visited)
{
    GArray *curve = sx_curve_new();
    guint previous = start;
    guint current = start;

    for (;;) {
        const Vertex *here = vertex(graph, current);
        SxPoint point = sx_plane_from_pixel(plane, here->pixel);

        g_array_append_val(curve, point);
        if (visited[current])
            return curve;
        visited[current] = TRUE;
        if (current != start && here->n_links == 1)
            return curve;

        guint next = here->links[here->links[0] == previous ? 1 : 0];
        previous = current;
        current = next;
    }
}

GPtrArray *
sx_point_graph_curves(const GArray *graph, const SxPlane *plane)
{
    GPtrArray *curves = sx_curves_new();
    g_autofree guint8 *visited = g_new0(guint8, graph->len);

    /* Open curves first, from one of their ends; what remains is closed. */
    for (guint n_links = 1; n_links <= 2; n_links++)
        for (guint i = 0; i < graph->len; i++)
            if (!visited[i] && vertex(graph, i)->n_links == n_links)
                g_ptr_array_add(curves, follow(graph, plane, i, visited));
    return curves;
}
