#pragma once

#include <glib.h>

/* The untranslated word that @subject is, alone or before a number ("cycle 3"). NULL for a name,
 * such as a file's or a signal's, which is shown as it is. */
const char *ps_subject_find_word(const char *subject);
