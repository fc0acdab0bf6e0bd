#include "app/shortcuts.h"

#include "app/compat/shortcut-list.h"

#include <glib/gi18n.h>

/* Keys with no action here are bound by their widgets, so that an entry sees them first. */
static const SxShortcut shortcuts[] = {
    {N_("Orbits")},
    {N_("Start an orbit at the pointer"), "Return"},
    {N_("Move the selected orbit’s start"), "<Shift>Left <Shift>Right"},
    {N_("Select the next or previous finding"), "Page_Down Page_Up"},
    {N_("Select nothing"), "Escape"},
    {N_("Remove the selected orbit"), "Delete"},
    {N_("Remove all orbits"), "<Shift>Delete"},
    {N_("Fill with orbits"), "g"},
    {N_("Pin the orbits as a ghost"), "p"},

    {N_("View")},
    {N_("Zoom in or out"), "plus minus"},
    {N_("Pan"), "Left Right Up Down"},
    {N_("Fit the orbits and findings"), "f"},
    {N_("Return to the model’s view"), "Home"},
    {N_("Layers"), "<Control>l", "win.show-layers"},

    {N_("Model")},
    {N_("Gallery"), "<Control>g", "win.show-gallery"},
    {N_("New model"), "<Control>n", "win.new"},
    {N_("New window"), "<Control><Shift>n", "app.new-window"},
    {N_("Open"), "<Control>o", "win.open"},
    {N_("Save"), "<Control>s", "win.save"},
    {N_("Save as"), "<Control><Shift>s", "win.save-as"},
    {N_("Import observations"), "<Control>i", "win.import-data"},
    {N_("Edit the equations"), "<Control>e", "win.edit"},
    {N_("Undo"), "<Control>z", "win.undo"},
    {N_("Redo"), "<Control><Shift>z <Control>y", "win.redo"},
    {N_("Export the figure"), "<Control><Shift>e", "win.export"},
    {N_("Copy the figure"), "<Control><Shift>c", "win.copy-figure"},

    {N_("Window")},
    {N_("Equations and sliders"), "F9", "win.show-model"},
    {N_("Findings"), "<Shift>F9", "win.show-findings"},
    {N_("Plots under the plane"), "<Control>F9", "panes.fold"},
    {N_("Time series"), "<Control>1", "panes.time"},
    {N_("Bifurcation diagram"), "<Control>2", "panes.diagram"},
    {N_("Regime map"), "<Control>3", "panes.regimes"},
    {N_("Survival curve"), "<Control>4", "panes.survival"},
    {N_("Return map"), "<Control>5", "panes.returns"},
    {N_("Full screen"), "F11", "win.fullscreen"},
    {N_("Go to the sliders"), "<Control>p", "win.focus-sliders"},
    {N_("Help"), "F1", "app.help('')"},
    {N_("Keyboard shortcuts"), "<Control>question", "app.shortcuts"},
    {N_("Close the window"), "<Control>w", "window.close"},
    {N_("Quit"), "<Control>q", "app.quit"},

    {N_("Sliders and Editor")},
    {N_("Previous or next bifurcation"), "<Control>Left <Control>Right"},
    {N_("Complete a name"), "<Control>space"},
    {N_("Take the offered mend"), "<Alt>Return"},

    {N_("Plots Under the Plane")},
    {N_("Move the cursor"), "Left Right"},
    {N_("Go along the branch that is held"), "Up Down"},
    {N_("Zoom"), "plus minus"},
    {N_("Show all"), "Home"},
};

void
sx_shortcuts_bind(GtkApplication *application)
{
    for (gsize i = 0; i < G_N_ELEMENTS(shortcuts); i++) {
        g_auto(GStrv) keys = shortcuts[i].action ? g_strsplit(shortcuts[i].keys, " ", -1) : NULL;

        if (keys)
            gtk_application_set_accels_for_action(application, shortcuts[i].action,
                                                  (const char *const *)keys);
    }
}

void
sx_shortcuts_present(GtkApplication *application)
{
    sx_shortcut_list_present(gtk_application_get_active_window(application), shortcuts,
                             G_N_ELEMENTS(shortcuts));
}
