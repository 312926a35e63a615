/* The extension "circa.readers/1": a plugin turns a file into a table, a matrix or a graph.
 *
 * circa_plugin.extension returns a circa_readers for this name. The rules at the top of abi.h hold
 * here too, except that a reader opens the file that it is given. A table is then treated like one
 * from a CSV file: the host finds its roles, and checks its numbers.
 */
#ifndef CIRCA_EXT_READERS_H
#define CIRCA_EXT_READERS_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming, performance-enum-size): this is C. */
#include <circa/abi.h>

#ifdef __cplusplus
extern "C" {
#endif

#define CIRCA_EXT_READERS "circa.readers/1"

/* A `crs` for longitude and latitude. */
#define CIRCA_CRS_DEGREES "OGC:CRS84"

typedef struct circa_read_request {
    size_t struct_size;
    const char* path;  /* Of a regular local file. */
    const char* sheet; /* The user's --sheet: which table of the file. Empty if none was given. */
    /* The coordinate system of the input's other file, into which this one should be brought. It is
     * CIRCA_CRS_DEGREES, or as a reader has passed it to `table`, or empty. */
    const char* crs;
    /* Not 0 if the file is a road network. A table then has each row's line in one column, as
     * well-known text: "LINESTRING (0 0, 3 4)", or a MULTILINESTRING. */
    int32_t wants_lines;
    CIRCA_NEVER_USED

    /* Not in the first release. For a reader of `roads`: the user's --travel, or empty; and the
     * speeds in km/h that the user gave to some classes of road, where 0 closes a class. */
    const char* travel;
    const char* const* road_classes;
    const double* speeds;
    size_t speed_count;
} circa_read_request;

enum {
    CIRCA_ROAD_MAIN = 1 << 0, /* Maps draw it before the others. */
    CIRCA_ROAD_FERRY = 1 << 1 /* No place joins the network on it. */
};

/* A straight piece of a road. It will never gain a field. */
typedef struct circa_road_segment {
    circa_index from;
    circa_index to;
    float forward_speed; /* In km/h; 0 if nobody may go that way. */
    float backward_speed;
    uint32_t traits; /* CIRCA_ROAD_ bits. */
} circa_road_segment;

/* A street map. Segments join where they have the same vertex, and nowhere else. */
typedef struct circa_roads {
    size_t struct_size;
    const double* places; /* The latitude and the longitude of each vertex, in WGS 84. */
    size_t vertex_count;
    const circa_road_segment* segments;
    size_t segment_count;
    const char* profile; /* For the summary: "for driving, without turn restrictions or traffic". */
    const char* credit;  /* For maps; may be empty. */
} circa_roads;

/* Where a reader puts what it reads: it calls one of `table`, `matrix`, `graph` and `roads`, once.
 * The host copies everything. A call returns CIRCA_REFUSED if the data is beyond a limit or breaks
 * a rule; the host then knows why, and the reader should return that code. For the calling thread.
 */
typedef struct circa_read_sink {
    size_t struct_size;
    void* self;

    /* Starts a table, whose rows follow. With no names, as from a worksheet, the host looks for the
     * header among the rows. `crs` names the projected system of the columns x and y, or that of
     * the columns longitude and latitude if it is not WGS 84; or it is empty.
     * `unit` is what a message calls a row: "row", "feature". */
    circa_code (*table)(void* self, const char* const* names, size_t name_count, const char* crs,
                        const char* unit);

    /* Numbers have a decimal point. `number` is the row's own in the file, from 1. */
    circa_code (*row)(void* self, const char* const* cells, size_t cell_count, int64_t number);

    /* values[from * size + to]. `ids` may be NULL. */
    circa_code (*matrix)(void* self, circa_index size, const double* values,
                         const char* const* ids);

    /* Undirected. Edge e joins ends[2 * e] and ends[2 * e + 1]. `lengths` and `ids` may be NULL. */
    circa_code (*graph)(void* self, circa_index size, const circa_index* ends,
                        const double* lengths, size_t edge_count, const char* const* ids);

    /* Tells the user of something that was assumed or changed. */
    void (*warn)(void* self, const char* text);

    /* The rest is not in the first release. */

    /* Only if the request `wants_lines`. */
    circa_code (*roads)(void* self, const circa_roads* roads);

    /* CIRCA_REFUSED once the time is up, or the user has interrupted. A slow reader asks often. */
    circa_code (*may_go_on)(void* self);
} circa_read_sink;

typedef struct circa_reader {
    size_t struct_size;
    void* self;
    const char* name; /* For --format. Lower-case letters, digits, '-' and '_'. */
    const char* summary;

    /* In lower case, each with its dot; the list ends in NULL. A built-in format keeps its own
     * extensions, but the host asks a reader for ".geojson" about what it cannot read itself. */
    const char* const* extensions;

    /* CIRCA_REFUSED for a bad file, with the place and the cause; the host adds the file's name.
     * If the message ends in "--sheet NAME", the host spells that option for the file at hand.
     * [any thread] */
    circa_code (*read)(void* self, const circa_read_request* request, const circa_read_sink* sink,
                       circa_message* why);
} circa_reader;

typedef struct circa_readers {
    size_t struct_size;
    const circa_reader* const* items;
    size_t count;
} circa_readers;

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, readability-identifier-naming, performance-enum-size) */

#endif
