#include "app/document/selection.h"

#include <math.h>

struct _SxSelection {
    GObject parent_instance;

    SxItem selected;
    SxItem hovered;
    double cursor_time;
};

G_DEFINE_FINAL_TYPE(SxSelection, sx_selection, G_TYPE_OBJECT)

enum {
    PROP_SELECTED = 1,
    PROP_HOVERED,
    PROP_CURSOR_TIME,
    N_PROPS,
};

static void
sx_selection_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    SxSelection *self = SX_SELECTION(object);

    switch (id) {
    case PROP_SELECTED:
        g_value_set_pointer(value, &self->selected);
        break;
    case PROP_HOVERED:
        g_value_set_pointer(value, &self->hovered);
        break;
    case PROP_CURSOR_TIME:
        g_value_set_double(value, self->cursor_time);
        break;
    default:
        G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, spec);
    }
}

static void
sx_selection_class_init(SxSelectionClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;
    GParamSpec *specs[N_PROPS] = {
        [PROP_SELECTED] = g_param_spec_pointer("selected", NULL, NULL, flags),
        [PROP_HOVERED] = g_param_spec_pointer("hovered", NULL, NULL, flags),
        [PROP_CURSOR_TIME] =
            g_param_spec_double("cursor-time", NULL, NULL, -INFINITY, INFINITY, 0, flags),
    };

    object_class->get_property = sx_selection_get_property;
    for (guint id = PROP_SELECTED; id < N_PROPS; id++)
        g_object_class_install_property(object_class, id, specs[id]);
}

static void
sx_selection_init(SxSelection *self)
{
    self->cursor_time = NAN;
}

SxSelection *
sx_selection_new(void)
{
    return g_object_new(SX_TYPE_SELECTION, NULL);
}

static void
set_item(SxSelection *self, const char *property, SxItem *field, SxItem item)
{
    if (item.kind == SX_ITEM_NONE)
        item.index = 0;
    if (sx_item_equal(item, *field))
        return;
    *field = item;
    g_object_notify(G_OBJECT(self), property);
}

SxItem
sx_selection_get_selected(SxSelection *self)
{
    return self->selected;
}

void
sx_selection_set_selected(SxSelection *self, SxItem item)
{
    set_item(self, "selected", &self->selected, item);
}

SxItem
sx_selection_get_hovered(SxSelection *self)
{
    return self->hovered;
}

void
sx_selection_set_hovered(SxSelection *self, SxItem item)
{
    set_item(self, "hovered", &self->hovered, item);
}

double
sx_selection_get_cursor_time(SxSelection *self)
{
    return self->cursor_time;
}

void
sx_selection_set_cursor_time(SxSelection *self, double time)
{
    if (time == self->cursor_time || (isnan(time) && isnan(self->cursor_time)))
        return;
    self->cursor_time = time;
    g_object_notify(G_OBJECT(self), "cursor-time");
}

void
sx_selection_clear(SxSelection *self)
{
    sx_selection_set_selected(self, (SxItem){SX_ITEM_NONE});
    sx_selection_set_hovered(self, (SxItem){SX_ITEM_NONE});
    sx_selection_set_cursor_time(self, NAN);
}
