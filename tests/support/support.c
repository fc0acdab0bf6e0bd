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
    SxSystem *system = sx_document_compile(document, &error);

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

static const char *const vector_names[SX_N_VECTORS] = {"portable", "avx2", "avx512"};

const char *
sx_test_ask_for_vectors(SxVectors vectors)
{
    g_setenv("SEPARATRIX_VECTORS", vector_names[vectors], TRUE);
    return sx_vectors_choose() == vectors ? vector_names[vectors] : NULL;
}

typedef struct {
    SxVectors vectors;
    GTestDataFunc function;
    gconstpointer data;
} VectorTest;

static void
run_with_vectors(gconstpointer data)
{
    const VectorTest *test = data;

    if (sx_test_ask_for_vectors(test->vectors))
        test->function(test->data);
    else
        g_test_skip_printf("The processor lacks %s.", vector_names[test->vectors]);
    g_unsetenv("SEPARATRIX_VECTORS");
}

void
sx_test_add_for_vectors(const char *path, gconstpointer data, GTestDataFunc function)
{
    for (SxVectors k = 0; k < SX_N_VECTORS; k++) {
        g_autofree char *own_path = g_strconcat(path, "/", vector_names[k], NULL);
        VectorTest test = {k, function, data};

        g_test_add_data_func_full(own_path, g_memdup2(&test, sizeof test), run_with_vectors,
                                  g_free);
    }
}
