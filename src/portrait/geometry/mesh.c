#include "portrait/geometry/mesh.h"

#include "portrait/geometry/curve.h"

#define MOST_LOOSE_ENDS 2000

typedef struct {
    SxPoint pixel;
    guint n_links;
    guint links[2];
} Vertex;

static Vertex *
vertex(const GArray *mesh, guint index)
{
    return &g_array_index(mesh, Vertex, index);
}

GArray *
sx_mesh_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(Vertex));
}

guint
sx_mesh_add(GArray *mesh, SxPoint pixel)
{
    Vertex added = {pixel};

    g_array_append_val(mesh, added);
    return mesh->len - 1;
}

SxPoint
sx_mesh_get(const GArray *mesh, guint index)
{
    return vertex(mesh, index)->pixel;
}

void
sx_mesh_join(GArray *mesh, guint a, guint b)
{
    Vertex *first = vertex(mesh, a);
    Vertex *second = vertex(mesh, b);

    g_return_if_fail(a != b && first->n_links < 2 && second->n_links < 2);

    first->links[first->n_links++] = b;
    second->links[second->n_links++] = a;
}

static double
gap(const GArray *mesh, guint a, guint b)
{
    return sx_point_distance(sx_mesh_get(mesh, a), sx_mesh_get(mesh, b));
}

gboolean
sx_mesh_join_ends(GArray *mesh, double reach)
{
    guint ends[MOST_LOOSE_ENDS];
    guint count = 0;

    for (guint i = 0; i < mesh->len; i++) {
        if (vertex(mesh, i)->n_links != 1)
            continue;
        if (count == MOST_LOOSE_ENDS)
            return FALSE;
        ends[count++] = i;
    }
    while (count >= 2) {
        guint end = ends[--count];
        guint nearest = 0;

        for (guint i = 1; i < count; i++)
            if (gap(mesh, end, ends[i]) < gap(mesh, end, ends[nearest]))
                nearest = i;
        if (gap(mesh, end, ends[nearest]) <= reach) {
            sx_mesh_join(mesh, end, ends[nearest]);
            ends[nearest] = ends[--count];
        }
    }
    return TRUE;
}

static GArray *
follow(const GArray *mesh, const SxPlane *plane, guint start, guint8 *visited)
{
    GArray *curve = sx_curve_new();
    guint previous = start;
    guint current = start;

    for (;;) {
        const Vertex *here = vertex(mesh, current);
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
sx_mesh_curves(const GArray *mesh, const SxPlane *plane)
{
    GPtrArray *curves = sx_curves_new();
    g_autofree guint8 *visited = g_new0(guint8, mesh->len);

    /* Open curves first, from one of their ends; what remains is closed. */
    for (guint n_links = 1; n_links <= 2; n_links++)
        for (guint i = 0; i < mesh->len; i++)
            if (!visited[i] && vertex(mesh, i)->n_links == n_links)
                g_ptr_array_add(curves, follow(mesh, plane, i, visited));
    return curves;
}
