#include "model/structure/lattice.h"

#include <string.h>

/* Numbered names make a family from this many on, or from the second if an index wrote them. */
#define LEAST_NUMBERED 9
#define LEAST_INDEXED 3
#define MOST_DIGITS 6
#define UNIFORM 1e-8 /* of a variable's range */

typedef struct {
    guint variable;
    const char *name;
    gsize stem; /* the length of its name without the numbers */
    int row;    /* −1 with one index */
    int column;
} Member;

/* Takes the number off the first @length bytes of @name. Returns −1 if there is none. */
static int
take_number(const char *name, gsize *length)
{
    gsize start = *length;

    while (start > 1 && g_ascii_isdigit(name[start - 1]))
        start--;
    if (start == *length || *length - start > MOST_DIGITS)
        return -1;
    *length = start - (start > 1 && name[start - 1] == '_');
    return (int)g_ascii_strtoll(name + start, NULL, 10);
}

static int
compare_stems(const Member *a, const Member *b)
{
    return a->stem != b->stem ? (int)a->stem - (int)b->stem : strncmp(a->name, b->name, a->stem);
}

static int
compare_members(gconstpointer first, gconstpointer second)
{
    const Member *a = first, *b = second;

    if (compare_stems(a, b) != 0)
        return compare_stems(a, b);
    return a->row != b->row ? a->row - b->row : a->column - b->column;
}

/* Sorted, so that each family stands together. */
static GArray *
list_members(const SxModel *model)
{
    GArray *members = g_array_new(FALSE, FALSE, sizeof(Member));

    for (guint i = 0; i < model->n_variables - model->n_delayed; i++) {
        Member member = {i, model->variables[i].name, strlen(model->variables[i].name)};

        member.column = take_number(member.name, &member.stem);
        member.row = take_number(member.name, &member.stem);
        if (member.column >= 0)
            g_array_append_val(members, member);
    }
    g_array_sort(members, compare_members);
    return members;
}

/* The length of the rows if the @count members fill a grid, and else 0. */
static guint
measure_grid(const SxModel *model, const Member *members, guint count)
{
    guint columns = 0;
    gboolean indexed = FALSE;

    while (columns < count && members[columns].row == members->row)
        columns++;
    for (guint k = 0; k < count; k++) {
        indexed |= model->variables[members[k].variable].repeats;
        if (members[k].column != members->column + (int)(k % columns) ||
            members[k].row != members->row + (int)(k / columns))
            return 0;
    }
    return count % columns == 0 && count >= (indexed ? LEAST_INDEXED : LEAST_NUMBERED) ? columns
                                                                                       : 0;
}

static int
compare_fields(gconstpointer a, gconstpointer b)
{
    return (int)(*(const Member *const *)a)->variable - (int)(*(const Member *const *)b)->variable;
}

SxLattice *
sx_lattice_find(const SxModel *model)
{
    g_autoptr(GArray) list = list_members(model);
    g_autoptr(GPtrArray) fields = g_ptr_array_new();
    SxLattice self = {0};

    for (guint first = 0, count = 0; first < list->len; first += count) {
        Member *members = &g_array_index(list, Member, first);

        for (count = 1; first + count < list->len && compare_stems(members, members + count) == 0;)
            count++;

        guint columns = measure_grid(model, members, count);
        if (columns > 0 && count > self.n_sites) {
            self = (SxLattice){0, count, columns, members->column};
            g_ptr_array_set_size(fields, 0);
        }
        if (count == self.n_sites && columns == self.columns)
            g_ptr_array_add(fields, members);
    }
    if (fields->len == 0)
        return NULL;

    g_ptr_array_sort(fields, compare_fields);
    self.n_fields = fields->len;
    self.names = g_new0(char *, self.n_fields + 1);
    self.members = g_new(guint, (gsize)self.n_fields * self.n_sites);
    for (guint f = 0; f < self.n_fields; f++) {
        const Member *members = fields->pdata[f];

        self.names[f] = g_strndup(members->name, members->stem);
        for (guint site = 0; site < self.n_sites; site++)
            self.members[f * self.n_sites + site] = members[site].variable;
    }
    return g_memdup2(&self, sizeof self);
}

void
sx_lattice_free(SxLattice *self)
{
    g_strfreev(self->names);
    g_free(self->members);
    g_free(self);
}

int
sx_lattice_find_field(const SxLattice *self, guint variable)
{
    for (guint k = 0; k < self->n_fields * self->n_sites; k++) {
        if (self->members[k] == variable)
            return (int)(k / self->n_sites);
    }
    return -1;
}

gboolean
sx_lattice_is_uniform(const SxLattice *self, const SxRange *box, const double *state)
{
    for (guint k = 0; k < self->n_fields * self->n_sites; k++) {
        guint i = self->members[k], first = sx_lattice_member(self, k / self->n_sites, 0);

        if (fabs(state[i] - state[first]) > UNIFORM * (box[i].hi - box[i].lo))
            return FALSE;
    }
    return TRUE;
}
