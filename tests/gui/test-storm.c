/* Moves sliders, edits, undoes and closes at random, with every kind of background work under way.
 * With `-m thorough` it goes on ten times as long, with animations, for the sanitizers. */
#include "app/document/starts.h"
#include "app/document/viewport.h"
#include "gui/desk.h"
#include "lang/edit/edit.h"
#include "lang/gallery.h"

#define WINDOWS 4
#define MOVES 60
#define LONGEST_PAUSE_MS 30

typedef struct {
    SxDesk *desk;
    GRand *dice;
} Storm;

static guint
roll(Storm *self, gsize sides)
{
    return g_rand_int_range(self->dice, 0, (int)sides);
}

static void
move_slider(Storm *self, const SxDocument *document)
{
    if (document->model.n_parameters == 0)
        return;

    guint parameter = roll(self, document->model.n_parameters);
    SxRange range = document->model.parameters[parameter].range;
    sx_session_nudge(self->desk->session,
                     sx_edit_set_parameter(document, parameter,
                                           g_rand_double_range(self->dice, range.lo, range.hi)));
}

static void
switch_layer(Storm *self, const SxDocument *document)
{
    SxLayer layer = roll(self, SX_N_LAYERS);

    sx_session_apply(self->desk->session,
                     sx_edit_show_layer(document, layer, !document->portrait->layers.has[layer]));
}

static void
delete_line(Storm *self, const SxDocument *document)
{
    g_auto(GStrv) lines = g_strsplit(document->text, "\n", -1);

    lines[roll(self, g_strv_length(lines))][0] = '\0';

    g_autofree char *text = g_strjoinv("\n", lines);
    sx_session_replace_text(self->desk->session, text);
}

static void
type_other_model(Storm *self, const SxDocument *document)
{
    guint count;
    const SxGalleryEntry *entries = sx_gallery_entries(&count);
    g_autofree char *text = sx_gallery_read(entries[roll(self, count)].name);

    if (g_rand_boolean(self->dice))
        sx_session_replace_text(self->desk->session, text);
    else
        sx_session_load(self->desk->session, text);
}

static void
change_axes(Storm *self, const SxDocument *document)
{
    guint most = MIN(3, document->model.n_variables + document->model.n_quantities);

    sx_viewport_set_axis_count(self->desk->session, 1 + roll(self, most));
}

static void
start_orbit(Storm *self, const SxDocument *document)
{
    sx_starts_add(self->desk->session, (SxPoint){roll(self, 400), roll(self, 300)});
    sx_selection_set_cursor_time(sx_session_get_selection(self->desk->session), 1);
}

static void
give_command(Storm *self, const SxDocument *document)
{
    static const char *const actions[] = {
        "win.undo",       "win.redo",       "plane.zoom-in",    "plane.fit",
        "plane.pin",      "panes.time",     "panes.diagram",    "panes.regimes",
        "panes.survival", "win.fullscreen", "plane.reset-view",
    };

    gtk_widget_activate_action(self->desk->window, actions[roll(self, G_N_ELEMENTS(actions))],
                               NULL);
}

static void
tell(Storm *self, const SxDocument *document)
{
    g_autofree char *text = g_strdup_printf("Message %u", roll(self, 10));

    sx_session_show_message(self->desk->session, text);
}

static void
make_move(Storm *self)
{
    static void (*const moves[])(Storm *, const SxDocument *) = {
        move_slider, move_slider,      move_slider, move_slider, switch_layer, switch_layer,
        delete_line, type_other_model, change_axes, start_orbit, give_command, give_command,
        tell,
    };
    SxSession *session = self->desk->session;
    gint64 until = g_get_monotonic_time() + roll(self, LONGEST_PAUSE_MS) * G_TIME_SPAN_MILLISECOND;

    if (sx_session_get_error(session) && g_rand_boolean(self->dice))
        sx_session_undo(session);
    else
        moves[roll(self, G_N_ELEMENTS(moves))](self, sx_session_get_document(session));
    sx_gui_wait_until(g_get_monotonic_time() >= until);
}

static void
test_storm(SxDesk *desk, gconstpointer unused)
{
    g_autoptr(GRand) dice = g_rand_new_with_seed(1);
    Storm storm = {desk, dice};

    for (int window = 0; window < (g_test_thorough() ? 10 : 1) * WINDOWS; window++) {
        for (int move = 0; move < MOVES; move++)
            make_move(&storm);
        sx_desk_close(desk);
        sx_desk_open(desk);
    }

    /* The newest request wins, whatever was under way. */
    for (int move = 0; move < MOVES; move++)
        make_move(&storm);
    sx_session_set_text(desk->session, "x' = 0.25 - x\ny' = -y\n");

    const SxPortrait *portrait = sx_desk_settle(desk)->portrait;
    g_assert_cmpuint(portrait->equilibria->len, ==, 1);
    g_assert_cmpfloat_with_epsilon(((SxEquilibrium *)portrait->equilibria->pdata[0])->state[0],
                                   0.25, 1e-9);
}

int
main(int argc, char **argv)
{
    sx_gui_init(&argc, &argv);
    g_object_set(gtk_settings_get_default(), "gtk-enable-animations", g_test_thorough(), NULL);
    sx_desk_add_test("/storm/moves-edits-closes", test_storm);
    return sx_desk_run_tests();
}
