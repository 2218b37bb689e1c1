"""Write datasets in every layout that the HDF5 library has into the working folder, for Hdf5LayoutTests.

cases.json lists them. A case either names the words of its refusal, or gives the place of its values in values.bin, where they
lie as little-endian doubles or 64-bit integers. What needs HDF5 2 is left out under an older library.
"""
import ctypes
import itertools
import json

import h5py
import numpy as np
from h5py import h5d, h5f, h5p, h5s, h5t

HDF5_2 = h5py.version.hdf5_version_tuple >= (2,)
LIBRARY = ctypes.CDLL(h5p.__file__)
RANDOM = np.random.default_rng(1)
CASES, VALUES = [], bytearray()

TYPES = ["i1", "u1"] + [order + kind for order in "<>" for kind in "i2 u2 i4 u4 i8 u8 f2 f4 f8 c8 c16".split()]
FILTERS = {
    "plain": {},
    "gzip": {"compression": 1},
    "fletcher": {"fletcher32": True},
    "shuffle": {"shuffle": True},
    "lzf": {"compression": "lzf"},
    "shuffle gzip fletcher": {"shuffle": True, "compression": 9, "fletcher32": True},
    "shuffle lzf": {"shuffle": True, "compression": "lzf"},
}

# Shape, chunks and largest shape. From libver v110 on these choose the kind of index.
GEOMETRIES = {
    "one chunk": ((5, 4, 3), (5, 4, 3), None),
    "rows": ((7, 4, 3), (2, 4, 3), None),
    "tiles": ((7, 5, 3), (3, 2, 2), None),
    "room along inner axes": ((7, 3, 3, 2), (3, 2, 2, 2), (20, 6, 6, 2)),
    "first unlimited": ((9, 3, 3, 2), (2, 2, 2, 2), (None, 6, 6, 2)),
    "middle unlimited": ((5, 9, 3), (2, 2, 2), (8, None, 7)),
    "last unlimited": ((5, 11), (2, 3), (5, None)),
    "two unlimited": ((7, 5, 3), (2, 2, 2), (None, 9, None)),
    "chunk beyond the shape": ((3, 2), (8, 5), (None, None)),
}


def sample(shape, dtype):
    """Values with all their bits in use, and with repeats, so that the packers find something."""
    dtype, count = np.dtype(dtype), int(np.prod(shape))
    if dtype.kind in "iu":
        limits = np.iinfo(dtype)
        values = RANDOM.integers(limits.min, min(limits.max, 2**63 - 1), count, endpoint=True)
    else:
        values = RANDOM.normal(size=count) + (1j * RANDOM.normal(size=count) if dtype.kind == "c" else 0)
    values[count // 3 : 2 * count // 3] = values[:1]
    return values.astype(dtype).reshape(shape)


def expect(dataset, values=None):
    """Without values, what the HDF5 library reads is right."""
    values = np.asarray(dataset[()] if values is None else values)
    case = {"file": dataset.file.filename, "path": dataset.name, "shape": values.shape}
    if values.dtype.kind in "SO":
        CASES.append(case | {"kind": "text", "texts": [text.decode() for text in values.ravel()]})
        return
    kind, wide = {"f": ("real", "<f8"), "c": ("complex", "<c16")}.get(values.dtype.kind, ("integer", "<i8"))
    wanted = values.astype(wide).tobytes()
    CASES.append(case | {"kind": kind, "offset": len(VALUES), "length": len(wanted)})
    VALUES.extend(wanted)


def refuse(dataset, words):
    CASES.append({"file": dataset.file.filename, "path": dataset.name, "refusal": words})


def write(group, name, values, **options):
    expect(group.create_dataset(name, data=values, **options), values)


def properties(chunks=None, early=False, layout=None):
    made = h5p.create(h5p.DATASET_CREATE)
    if chunks:
        made.set_chunk(chunks)
    if layout is not None:
        made.set_layout(layout)
    if early:
        made.set_alloc_time(h5d.ALLOC_TIME_EARLY)
    return made


def create(group, name, stored_type, values, made=None):
    """Through the library's own interface, which takes types and orders of filters that h5py's does not."""
    dataset = h5d.create(group.id, name.encode(), stored_type, h5s.create_simple(values.shape), dcpl=made)
    if values.size:
        dataset.write(h5s.ALL, h5s.ALL, values, mtype=stored_type if values.dtype.itemsize == stored_type.get_size() else None)
    return h5py.Dataset(dataset)


def every_index_and_filter(group):
    types = itertools.cycle(["<f8", "<c16", ">f4", "<i4", ">c16", "<c8", ">f8", "u1"])
    for (geometry, (shape, chunks, largest)), (name, options) in itertools.product(GEOMETRIES.items(), FILTERS.items()):
        write(group, f"{geometry}, {name}", sample(shape, next(types)), chunks=chunks, maxshape=largest, **options)
    write(group, "fletcher with a split inner axis", sample((40, 3, 3, 2), "f8"), chunks=(8, 2, 2, 1), fletcher32=True)
    for first in 4100, None:
        write(group, f"2050 of {first}", sample((2050, 3, 3, 2), "f8"), chunks=(257, 2, 2, 1), maxshape=(first, 6, 6, 2))
    write(group, "streamed rows", sample((700, 100), "f8"), chunks=(400, 100), compression=1)
    write(group, "long shuffled chunk", sample((50, 21), ">f8"), chunks=(50, 21), shuffle=True, fletcher32=True)
    write(group, "lzf that does not shrink", RANDOM.random((8, 8)), chunks=(4, 8), compression="lzf")
    write(group, "sums of all ones", np.full(9, -1, "i2"), chunks=(3,), fletcher32=True)


def every_type(group):
    for dtype in TYPES:
        write(group, f"{dtype} contiguous", sample((4, 3), dtype))
        write(group, f"{dtype} scalar", sample((), dtype))
        write(group, f"{dtype} tiles", sample((9, 7), dtype), chunks=(5, 5), shuffle=True, compression=4)
    write(group, "special", np.array([0.0, -0.0, np.inf, -np.inf, 5e-324, 1.7976931348623157e308]))
    write(group, "subnormal halves", np.array([6e-8, -3e-5, 65504], "f2"))
    write(group, "empty", np.zeros((0, 3)))
    write(group, "bools", np.array([True, False, True]), chunks=(2,), compression=1)
    write(group, "enum", np.array([300, -2, 300], h5py.enum_dtype({"low": -2, "high": 300}, ">i2")))
    group["named type"] = np.dtype(">f4")
    write(group, "of a named type", sample((5,), ">f4"), dtype=group["named type"])
    for names in ("re", "im"), ("real", "imag"):
        values = sample((5,), "c16")
        expect(group.create_dataset(names[0], data=values.view([(name, "f8") for name in names])), values)

    narrow = h5t.STD_I32BE.copy()
    narrow.set_precision(12)
    narrow.set_offset(5)
    expect(create(group, "12 bits", narrow, np.array([-2048, 2047, -1, 5])), [-2048, 2047, -1, 5])
    compact = sample((4, 3), "f8")
    expect(create(group, "compact", h5t.IEEE_F64LE, compact, properties(layout=h5d.COMPACT)), compact)

    words = np.array([b"up", b"", "\u03c7\u2080".encode(), b"the longest"])
    write(group, "fixed strings", words, chunks=(3,), compression="lzf", shuffle=True)
    write(group, "variable strings", words.astype(object), dtype=h5py.string_dtype(), chunks=(3,), compression=1)
    write(group, "long strings", np.array([b"x" * 5000, b"y" * 70000], object), dtype=h5py.string_dtype())
    expect(group.create_dataset("unwritten strings", (2,), h5py.string_dtype()), np.array([b"", b""]))
    for padding, stored in (h5t.STR_SPACEPAD, b"up   "), (h5t.STR_NULLTERM, b"up\0xy"):
        text = h5t.C_S1.copy()
        text.set_size(5)
        text.set_strpad(padding)
        expect(create(group, f"padding {padding}", text, np.array([stored])), np.array([b"up"]))


def native_complex(group):
    for bits, order in itertools.product((16, 32, 64), ("LE", "BE")):
        parts = sample((6, 5, 2), f"{'<' if order == 'LE' else '>'}f{bits // 8}")
        for layout in "contiguous", "tiles":
            made = properties((4, 2) if layout == "tiles" else None)
            if layout == "tiles":
                made.set_deflate(1)
            stored = getattr(h5t, f"COMPLEX_IEEE_F{bits}{order}")
            dataset = create(group, f"{bits}{order} {layout}", stored, parts.view(f"V{bits // 4}")[..., 0], made)
            expect(dataset, parts.astype("f8").view("c16")[..., 0])


def large_indices(group):
    """Trees of several levels, and arrays with super blocks and pages, of which some were never written."""
    for name in "plain", "gzip":
        options = FILTERS[name]
        write(group, f"paged fixed array, {name}", sample((50, 47), "f8"), chunks=(1, 1), **options)
        write(group, f"super blocks, {name}", sample((3, 400), "f8"), chunks=(1, 1), maxshape=(3, None), **options)
        write(group, f"deep tree, {name}", sample((90, 80), "i2"), chunks=(1, 1), maxshape=(None, None), **options)
        for largest, length in (5000, 5000), (None, 200_000):
            geometry = {"shape": (length,), "chunks": (1,), "maxshape": (largest,)}
            sparse = group.create_dataset(f"pages {largest}, {name}", dtype="i1", fillvalue=7, **geometry, **options)
            values = np.full(length, 7, "i1")
            for place in 0, 5, 300, length * 2 // 3, length * 3 // 4, length * 7 // 8, length - 1:
                sparse[place] = values[place] = place % 100 + 8
            expect(sparse, values)


def gaps_and_changes(group):
    for geometry, (shape, chunks, largest) in GEOMETRIES.items():
        options = {"chunks": chunks, "maxshape": largest, "fillvalue": 2.5, "compression": 1}
        expect(group.create_dataset(f"{geometry}, unwritten", shape, ">f8", **options))
        partly = group.create_dataset(f"{geometry}, partly written", shape, "f4", **options)
        partly[-1, 1:] = 9
        expect(partly)
        resized = group.create_dataset(f"{geometry}, resized", data=sample(shape, "f8"), **options)
        resized.resize([length - 1 for length in shape])
        resized.resize([length if limit is None else limit for length, limit in zip(shape, largest or shape)])
        expect(resized)
    expect(group.create_dataset("contiguous, unwritten", (3, 2), "i2", fillvalue=-3))


def unusual_pipelines(group):
    values = sample((7, 5), "f8")
    expect(create(group, "implicit", h5t.IEEE_F64LE, values, properties((3, 2), early=True)), values)
    write(group, "implicit with room", values, chunks=(3, 2), maxshape=(9, 9), dcpl=properties(early=True))

    made = properties((3, 2))
    made.set_fletcher32()
    made.set_shuffle()
    made.set_deflate(6)
    expect(create(group, "checksum first", h5t.IEEE_F64LE, values, made), values)

    made = properties((3, 2))
    made.set_deflate(6)
    assert LIBRARY.H5Pset_chunk_opts(ctypes.c_int64(made.id), 2) >= 0
    expect(create(group, "edges unfiltered", h5t.IEEE_F64LE, values, made), values)

    masked = group.create_dataset("filters skipped", data=values, chunks=(3, 5), shuffle=True, compression=1)
    masked.id.write_direct_chunk((3, 0), values[3:6].tobytes(), filter_mask=3)
    expect(masked, values)

    for dtype, digits in ("<f8", 5), (">f8", 2), ("<f4", 3), (">f4", 1), ("<i4", 0), (">i2", 0), ("u1", 0), ("<i8", 0), ("<i4", 32):
        small = (100 * RANDOM.random((7, 5))).astype(dtype)
        small[:3, :2], small[6, 0] = 3, 0
        variants = [("small", small, {"compression": 1, "fillvalue": 3})]

        # HDF5 1.14.6 fails to read back integers that need all their bits.
        if HDF5_2:
            variants.append(("wide", sample((7, 5), dtype), {}))
        for name, stored, options in variants:
            group.create_dataset(f"scaled {dtype} {digits} {name}", data=stored, chunks=(3, 2), scaleoffset=digits, **options)

            # The cache of an open dataset would give the values before rounding.
            expect(group[f"scaled {dtype} {digits} {name}"])


def elsewhere(group, stem):
    values = sample((6, 4), "f8")
    write(group, "external", values, external=[(f"{stem}.first", 16, 40), (f"{stem}.second", 0, h5f.UNLIMITED)])
    group["source"] = values
    with h5py.File(f"{stem} source.h5", "w") as other:
        other.create_dataset("a long name of a source", data=-values, chunks=(4, 3), compression=1)
    here = h5py.VirtualSource(".", group["source"].name, (6, 4))
    there = h5py.VirtualSource(f"{stem} source.h5", "a long name of a source", (6, 4))
    mosaic = h5py.VirtualLayout((14, 4), "f8")
    mosaic[:6], mosaic[6:12:2], mosaic[7, 1:3], mosaic[[9, 12, 13], :2] = here, there[3:], there[1:3, 0], here[[0, 1, 4], 2:]
    wanted = np.full((14, 4), 0.5)
    wanted[:6], wanted[6:12:2], wanted[7, 1:3], wanted[[9, 12, 13], :2] = values, -values[3:], -values[1:3, 0], values[[0, 1, 4], 2:]
    expect(group.create_virtual_dataset("virtual", mosaic, fillvalue=0.5), wanted)

    gone = h5py.VirtualSource("gone.h5", "x", (6, 4))
    for name, source, dtype, words in ("lost", gone, "f8", "'gone.h5'"), ("narrowed", here, "f4", "another type"):
        whole = h5py.VirtualLayout((6, 4), dtype)
        whole[:] = source
        refuse(group.create_virtual_dataset(name, whole), words)


def refusals(group):
    values = sample((8, 8), "i4")
    made = properties((8, 8))
    made.set_filter(h5py.h5z.FILTER_NBIT)
    refuse(create(group, "nbit", h5t.STD_I32LE, values, made), "'nbit'")
    if "szip" in h5py.filters.encode:
        refuse(group.create_dataset("szip", data=values // 2**28, compression="szip"), "'szip'")
    for number, words in (32001, "'blosc'"), (32015, "'zstd'"), (40000, "number 40000"):
        plugin = group.create_dataset(f"filter {number}", (8, 8), "i4", chunks=(8, 8), compression=number, allow_unknown_filter=True)
        plugin.id.write_direct_chunk((0, 0), values.tobytes())
        refuse(plugin, words)
    if np.dtype(np.longdouble).itemsize > 8:
        refuse(group.create_dataset("long double", data=np.ones(3, np.longdouble)), "float of 16 bytes")
    refuse(group.create_dataset("parts swapped", (3,), [("i", "f8"), ("r", "f8")]), "compound of 16 bytes")
    refuse(group.create_dataset("parts unlike", (3,), [("r", "<f8"), ("i", ">f8")]), "compound of 16 bytes")
    refuse(group.create_dataset("ragged", (3,), h5py.vlen_dtype("f8")), "sequence")
    refuse(group.create_dataset("opaque", data=np.void(b"abc")), "opaque of 3 bytes")
    refuse(group.create_dataset("references", (3,), h5py.ref_dtype), "reference")
    refuse(group.create_dataset("bomb of fill values", (10_000, 10_000), "f8", chunks=(10, 10)), "would unpack to 1.6 GB")


def many_names(group):
    """Links and attributes leave the header for a heap, which grows indirect blocks; a long attribute is a huge object there."""
    targets = [group.create_dataset(f"target {i}", data=0.5 + i) for i in range(7)]
    names = [f"{i} " + "long name " * 50 for i in range(1200)]
    for i, name in enumerate(names):
        group[name] = targets[i % 7]
    for name in names[::199]:
        expect(group[name])
    values = sample((3,), "c16")
    pairs = group.create_dataset("pairs", data=values.view("f8").reshape(3, 2))
    for i in range(40):
        pairs.attrs[f"note {i}"] = np.arange(i * 20)
    pairs.attrs["__complex__"], pairs.attrs["nothing"] = "1", h5py.Empty("f8")
    expect(pairs, values)


def with_shared_messages():
    made = h5p.create(h5p.FILE_CREATE)
    every_kind = 1 << 1 | 1 << 3 | 1 << 5 | 1 << 11 | 1 << 12
    assert LIBRARY.H5Pset_shared_mesg_nindexes(ctypes.c_int64(made.id), 1) >= 0
    assert LIBRARY.H5Pset_shared_mesg_index(ctypes.c_int64(made.id), 0, every_kind, 1) >= 0
    access = h5p.create(h5p.FILE_ACCESS)
    access.set_libver_bounds(h5f.LIBVER_EARLIEST, h5f.LIBVER_LATEST)
    with h5py.File(h5f.create(b"shared.h5", fcpl=made, fapl=access)) as file:
        for copy in "first", "second":
            write(file.create_group(copy), "tiles", sample((7, 5), "f8"), chunks=(3, 2), compression=1)
            expect(file.create_dataset(f"{copy}/unwritten", (3,), "f4", fillvalue=2.5))
            write(file, f"{copy}/scalar", np.float64(0.25))
            values = sample((3,), "c16")
            for notes in 0, 20:
                pairs = file.create_dataset(f"{copy}/pairs {notes}", data=values.view("f8").reshape(3, 2))
                pairs.attrs.update({f"note {i}": i for i in range(notes)} | {"__complex__": 1})
                expect(pairs, values)


def main():
    versions = {"earliest": ("earliest", "latest"), "v110": ("v110", "v110"), "latest": ("latest", "latest")}
    if HDF5_2:
        versions["v114"] = ("v114", "v114")
    for name, libver in versions.items():
        with h5py.File(f"{name}.h5", "w", libver=libver, userblock_size=512 if name == "v110" else 0) as file:
            for part in every_index_and_filter, every_type, gaps_and_changes, unusual_pipelines, refusals:
                part(file.create_group(part.__name__))
            elsewhere(file.create_group("elsewhere"), name)
            if name != "v114":
                large_indices(file.create_group("large_indices"))
                many_names(file.create_group("many_names", track_order=name == "v110"))
            if HDF5_2 and name == "latest":
                native_complex(file.create_group("native_complex"))
    with_shared_messages()
    with open("cases.json", "w") as cases, open("values.bin", "wb") as values:
        json.dump(CASES, cases)
        values.write(VALUES)


if __name__ == "__main__":
    main()
