#include "support/support.h"

#include "lang/edit/edit.h"
#include "lang/gallery.h"

static SxDocument *
parse(const char *text)
{
    g_autoptr(GError) error = NULL;
    SxDocument *document = sx_document_parse(text, &error);

    g_assert_no_error(error);
    return document;
}

SxSystem *
sx_test_system(const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SxDocument) document = parse(text);
    SxSystem *system = sx_system_new(document, &error);

    g_assert_no_error(error);
    return system;
}

SxSystem *
sx_test_gallery_system(const char *name, const char *preset)
{
    g_autofree char *text = sx_gallery_read(name);

    g_assert_nonnull(text);
    if (!preset)
        return sx_test_system(text);

    g_autoptr(SxDocument) document = parse(text);
    int index = sx_document_find_preset(document, preset);
    g_assert_cmpint(index, >=, 0);

    g_autofree char *changed = sx_edit_apply_preset(document, index);
    return sx_test_system(changed);
}

const char *
sx_test_ask_for_vectors(SxVectors vectors)
{
    static const char *const names[SX_N_VECTORS] = {"portable", "avx2", "avx512"};

    g_setenv("SEPARATRIX_VECTORS", names[vectors], TRUE);
    return names[vectors];
}
