using System.Buffers;
using System.IO.Compression;

namespace Gf.Typed.IO;

/// <summary>Reads some rows of a chunked dataset, with the chunks in parallel.</summary>
internal sealed class Hdf5ChunkedStorage
{
    /// <summary>
    /// A deflated chunk of whole rows is inflated straight into the result from this length on. Below it the streams cost more than a
    /// copy.
    /// </summary>
    private const int LeastStreamed = 1 << 18;

    /// <summary>Roughly the operations that inflating one byte takes, for the choice between one thread and many.</summary>
    private const int OperationsPerByte = 6;

    private readonly Hdf5Dataset dataset;
    private readonly Hdf5Layout.Chunked layout;
    private readonly Hdf5Pipeline pipeline;
    private readonly long[] chunkShape;
    private readonly long chunkBytes;

    /// <summary>The part of the dataset that is read: along each axis from the start up to, and without, the end.</summary>
    private readonly long[] start,
        end;

    /// <summary>The bytes of a step along each axis, in a chunk and in the result.</summary>
    private readonly long[] chunkStrides,
        strides;

    /// <summary>Along all axes after this one a chunk is as long as the dataset, so that those axes are copied in one run.</summary>
    private readonly int runAxis;

    public Hdf5ChunkedStorage(Hdf5Dataset dataset, Hdf5Layout.Chunked layout, Hdf5Pipeline pipeline, long firstRow, long rows)
    {
        (this.dataset, this.layout, this.pipeline) = (dataset, layout, pipeline);
        long[] shape = dataset.Space.Shape;
        bool sameAxes = shape.Length > 0 && layout.Lengths.Length == shape.Length + 1;
        if (!sameAxes || layout.Lengths[^1] != dataset.Type.Size || layout.Lengths.Min() <= 0)
            throw new InvalidDataException("the chunks do not suit the shape or the type of the dataset");
        chunkShape = layout.Lengths[..^1];
        chunkStrides = Hdf5Space.Strides(chunkShape, dataset.Type.Size);
        chunkBytes = checked(chunkShape[0] * chunkStrides[0]);
        strides = Hdf5Space.Strides(shape, dataset.Type.Size);
        start = [firstRow, .. new long[shape.Length - 1]];
        end = [firstRow + rows, .. shape[1..]];
        runAxis = Enumerable.Range(0, shape.Length).LastOrDefault(axis => chunkShape[axis] != shape[axis]);
    }

    private Hdf5Bytes File => dataset.File.Bytes;

    public Hdf5Located Locate()
    {
        long[] firstPosition = [.. start.Select((element, axis) => element / chunkShape[axis])];
        long[] counts = [.. end.Select((element, axis) => (element - 1) / chunkShape[axis] + 1 - firstPosition[axis])];
        HashSet<long> found = [];
        List<Hdf5Chunk> chunks = [];
        foreach (Hdf5Chunk chunk in new Hdf5ChunkIndex(File, layout, dataset.Space, chunkBytes).Chunks())
        {
            if (NumberWithin(chunk.Position, firstPosition, counts) is not { } number)
                continue;
            if (!found.Add(number))
                throw new InvalidDataException("two chunks claim one place");
            chunks.Add(Checked(chunk));
        }

        bool complete = chunks.Count == Hdf5Space.Product(counts);
        double stored = Math.Min(File.Length, chunks.Sum(chunk => (double)chunk.Length));
        double unpacked = Math.Max((double)chunks.Count * chunkBytes, (double)(end[0] - start[0]) * strides[0]);
        return new(stored, unpacked, buffer =>
        {
            if (!complete)
                buffer.Fill(dataset.FillValue);
            Threads.For(chunks.Count, OperationsPerByte * (double)chunkBytes, i => Read(chunks[i], buffer));
        });
    }

    /// <summary>The number of a position in a box of chunks, or null if it lies outside.</summary>
    private static long? NumberWithin(long[] position, long[] first, long[] counts)
    {
        long number = 0;
        for (int axis = 0; axis < position.Length; axis++)
        {
            long along = position[axis] - first[axis];
            if (along < 0 || along >= counts[axis])
                return null;
            number = number * counts[axis] + along;
        }
        return number;
    }

    /// <summary>The chunk with all filters marked that were not applied to it, if it can be read.</summary>
    private Hdf5Chunk Checked(Hdf5Chunk chunk)
    {
        File.RequireInside(chunk.Address, chunk.Length);
        bool PassesTheEnd(long along, int axis) => (along + 1) * chunkShape[axis] > dataset.Space.Shape[axis];
        if (layout.EdgesUnfiltered && chunk.Position.Where(PassesTheEnd).Any())
            chunk = chunk with { SkippedFilters = uint.MaxValue };
        if (pipeline.Applied(chunk.SkippedFilters) is [] && chunk.Length != chunkBytes)
            throw new InvalidDataException("a chunk is not as long as its shape says");
        return chunk;
    }

    private void Read(Hdf5Chunk chunk, Hdf5Buffer buffer)
    {
        Hdf5Filter[] filters = pipeline.Applied(chunk.SkippedFilters);
        bool streamed = filters is [{ Id: Hdf5FilterId.Deflate }] && chunkBytes >= LeastStreamed;
        if (runAxis == 0 && (filters is [] || streamed))
        {
            (long inChunk, long inResult, long rows) = Overlap(chunk, axis: 0);
            Hdf5Buffer part = buffer.Part(inResult, rows * strides[0]);
            if (streamed)
                Inflate(chunk, inChunk, part);
            else
                File.Read(chunk.Address + inChunk, part);
            return;
        }
        byte[] values = Hdf5Pipeline.Unpacked(File, chunk, filters, chunkBytes);
        Scatter(chunk, values, buffer, axis: 0, from: 0, to: 0);
        ArrayPool<byte>.Shared.Return(values);
    }

    /// <summary>What a chunk has in common with the result along one axis: the bytes before it in each, and its length in steps.</summary>
    private (long InChunk, long InResult, long Steps) Overlap(Hdf5Chunk chunk, int axis)
    {
        long origin = chunk.Position[axis] * chunkShape[axis];
        long first = Math.Max(origin, start[axis]);
        long steps = Math.Min(origin + chunkShape[axis], end[axis]) - first;
        return ((first - origin) * chunkStrides[axis], (first - start[axis]) * strides[axis], steps);
    }

    private void Scatter(Hdf5Chunk chunk, byte[] values, Hdf5Buffer buffer, int axis, long from, long to)
    {
        (long inChunk, long inResult, long steps) = Overlap(chunk, axis);
        from += inChunk;
        to += inResult;
        if (axis == runAxis)
        {
            int length = (int)(steps * strides[axis]);
            values.AsSpan((int)from, length).CopyTo(buffer.Slice(to, length));
            return;
        }
        for (long step = 0; step < steps; step++)
            Scatter(chunk, values, buffer, axis + 1, from + step * chunkStrides[axis], to + step * strides[axis]);
    }

    /// <summary>TRIQS stores a whole function as one deflated chunk, which so is never held a second time.</summary>
    private void Inflate(Hdf5Chunk chunk, long before, Hdf5Buffer part)
    {
        using var inflated = new ZLibStream(File.From(chunk.Address), CompressionMode.Decompress);
        Discard(inflated, before);
        for (long offset = 0; offset < part.Length; offset += Hdf5Buffer.Piece)
            Require(inflated, part.PieceAt(offset));

        // The checksum follows the padding of the last chunk.
        Discard(inflated, chunkBytes - before - part.Length);
        if (inflated.ReadByte() >= 0)
            throw new InvalidDataException("a chunk unpacks to more than its shape holds");
    }

    private static void Discard(Stream inflated, long count)
    {
        byte[] scratch = new byte[Math.Min(count, 1 << 16)];
        for (long left = count; left > 0; left -= scratch.Length)
            Require(inflated, scratch.AsSpan(0, (int)Math.Min(left, scratch.Length)));
    }

    private static void Require(Stream inflated, Span<byte> into)
    {
        if (inflated.ReadAtLeast(into, into.Length, throwOnEndOfStream: false) < into.Length)
            throw new InvalidDataException("a chunk is not as long as its shape says");
    }
}
