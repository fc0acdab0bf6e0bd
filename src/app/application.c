#include "app/application.h"

#include "app/compat/about.h"
#include "app/help/help-window.h"
#include "app/jobs/memory.h"
#include "app/renderer.h"
#include "app/settings.h"
#include "app/shortcuts.h"
#include "app/signals.h"
#include "app/window.h"
#include "base/platform/platform.h"
#include "lang/gallery.h"

#include <glib/gi18n.h>

#define USUAL_DATA_FOLDERS "/usr/local/share" G_SEARCHPATH_SEPARATOR_S "/usr/share"

struct _SxApplication {
    AdwApplication parent_instance;

    GSettings *settings; /* or NULL */
};

G_DEFINE_FINAL_TYPE(SxApplication, sx_application, ADW_TYPE_APPLICATION)

static void
quit(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(self));

    for (GList *link = windows; link; link = link->next)
        gtk_window_close(link->data);
}

static void
show_help(GSimpleAction *action, GVariant *target, gpointer self)
{
    sx_help_window_present(self, g_variant_get_string(target, NULL));
}

static void
show_about(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    sx_about_present(gtk_application_get_active_window(self));
}

/* The state is a nickname of AdwColorScheme. */
static void
change_style(GSimpleAction *action, GVariant *nickname, gpointer self)
{
    g_autoptr(GEnumClass) schemes = g_type_class_ref(ADW_TYPE_COLOR_SCHEME);
    const GEnumValue *scheme =
        g_enum_get_value_by_nick(schemes, g_variant_get_string(nickname, NULL));

    if (!scheme)
        return;
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(), scheme->value);
    g_simple_action_set_state(action, nickname);
    if (SX_APPLICATION(self)->settings)
        g_settings_set_value(SX_APPLICATION(self)->settings, "style", nickname);
}

static SxFileController *
present_window(GApplication *self)
{
    SxWindow *window = sx_window_new(GTK_APPLICATION(self));

    gtk_window_present(GTK_WINDOW(window));
    return sx_window_get_file_controller(window);
}

static void
sx_application_activate(GApplication *self)
{
    sx_file_controller_open_gallery(present_window(self), SX_GALLERY_FIRST_MODEL);
}

/* A file wins over a gallery model of the same name. */
static void
open_argument(GApplication *self, GApplicationCommandLine *command_line, const char *argument)
{
    g_autoptr(GFile) file = g_application_command_line_create_file_for_arg(command_line, argument);
    g_autofree char *model = sx_gallery_read(argument);
    SxFileController *controller = present_window(self);

    if (model && g_file_query_file_type(file, G_FILE_QUERY_INFO_NONE, NULL) != G_FILE_TYPE_REGULAR)
        sx_file_controller_open_gallery(controller, argument);
    else if (!sx_file_controller_open_file(controller, file))
        sx_file_controller_open_gallery(controller, SX_GALLERY_FIRST_MODEL);
}

static int
sx_application_command_line(GApplication *self, GApplicationCommandLine *command_line)
{
    int count;
    g_auto(GStrv) arguments = g_application_command_line_get_arguments(command_line, &count);

    for (int i = 1; i < count; i++)
        open_argument(self, command_line, arguments[i]);
    if (count <= 1)
        g_application_activate(self);
    return EXIT_SUCCESS;
}

static void
sx_application_startup(GApplication *self)
{
    static const GActionEntry entries[] = {
        {"quit", quit},
        {"help", show_help, "s"},
        {"about", show_about},
        {"style", NULL, "s", "'default'", change_style},
    };

    sx_memory_keep_for_frames();
    G_APPLICATION_CLASS(sx_application_parent_class)->startup(self);
    gtk_window_set_default_icon_name(SX_APPLICATION_ID);
    g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
    sx_action_add(self, "new-window", g_application_activate, self);
    sx_action_add(self, "shortcuts", sx_shortcuts_present, self);
    sx_shortcuts_bind(GTK_APPLICATION(self));

    GSettings *settings = sx_settings_new();
    g_autoptr(GVariant) style = settings ? g_settings_get_value(settings, "style") : NULL;
    if (style)
        g_action_group_change_action_state(G_ACTION_GROUP(self), "style", style);
    SX_APPLICATION(self)->settings = settings;
}

static void
sx_application_finalize(GObject *object)
{
    g_clear_object(&SX_APPLICATION(object)->settings);
    G_OBJECT_CLASS(sx_application_parent_class)->finalize(object);
}

static void
sx_application_class_init(SxApplicationClass *klass)
{
    GApplicationClass *application_class = G_APPLICATION_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = sx_application_finalize;
    application_class->startup = sx_application_startup;
    application_class->activate = sx_application_activate;
    application_class->command_line = sx_application_command_line;
}

static void
sx_application_init(SxApplication *self)
{
}

SxApplication *
sx_application_new(void)
{
    /* Each launch is a process of its own, so that a heavy model holds up no other. */
    return g_object_new(SX_TYPE_APPLICATION, "application-id", SX_APPLICATION_ID, "flags",
                        G_APPLICATION_HANDLES_COMMAND_LINE | G_APPLICATION_NON_UNIQUE, NULL);
}

/* Under a prefix of its own, such as a conda environment, the program's GTK has its icons and
 * schemas there too. With the schemas of an older GTK, the file chooser would abort. */
static void
prefer_own_data(void)
{
    g_autofree char *program = sx_platform_find_program();
    g_autofree char *data = program ? g_canonicalize_filename("../../share", program) : NULL;
    const char *others = g_getenv("XDG_DATA_DIRS");
    g_auto(GStrv) folders =
        g_strsplit(others && *others ? others : USUAL_DATA_FOLDERS, G_SEARCHPATH_SEPARATOR_S, -1);

    if (!data || !g_file_test(data, G_FILE_TEST_IS_DIR) ||
        g_strv_contains((const char *const *)folders, data))
        return;

    g_autofree char *rest = g_strjoinv(G_SEARCHPATH_SEPARATOR_S, folders);
    g_autofree char *all = g_strconcat(data, G_SEARCHPATH_SEPARATOR_S, rest, NULL);
    g_setenv("XDG_DATA_DIRS", all, TRUE);
}

int
sx_application_run(int argc, char **argv)
{
    prefer_own_data();
    g_set_application_name("Separatrix");
    if (!sx_renderer_open_display(SX_DEVICE_FOLDER)) {
        g_printerr("separatrix: %s\n",
                   _("there is no display for the window; see --help for commands that need none"));
        return EXIT_FAILURE;
    }

    g_autoptr(SxApplication) application = sx_application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}
