/* Glyphfield draws type from distance fields. This header is generated from src/ffi; do not edit it.
 *
 * Arguments   The object comes first, then inputs, then outputs. Text is UTF-8, as a pointer and a length.
 * Errors      A function that can fail returns a gfld_status, and gfld_last_error() says why. A constructor that
 *             fails stores NULL. Nothing is printed, and no input ends your process.
 * Ownership   gfld_NOUN_new... makes a handle that you release with gfld_NOUN_free, which accepts NULL. A handle
 *             keeps whatever it was made from, so handles may be freed in any order.
 * Threads     A handle that is passed as const may be used by many threads at once. Any other belongs to one
 *             thread at a time. The library starts no thread unless you ask, and ends it before it returns.
 * Options     Fill a struct that begins with struct_size by its _init(&options, sizeof options), then change
 *             fields. NULL options and NULL paint mean the defaults.
 * Records     A function that fills a struct takes its size. One that fills an array of structs that may grow
 *             takes their stride. Pass sizeof in both cases.
 * Lists       A function that lists things takes a capacity and stores the count. NULL with a capacity of 0 only
 *             asks for the count. Strings get a NUL, which the capacity includes and the length does not.
 * Versions    The ABI only grows: a program built on this header works with every later library.
 */
