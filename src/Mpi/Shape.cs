using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Gf.Typed.Mpi;

/// <summary>How the values of a type lie in memory. All ranks run the same assemblies, so they agree on it.</summary>
internal sealed class Shape
{
    private const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
    private const int Slice = 1 << 30;

    private static readonly ConcurrentDictionary<Type, Shape> Known = new();

    private Shape(Type type)
    {
        Type = type;
        IsLazy = type.IsConstructedGenericType && type.GetGenericTypeDefinition() == typeof(Lazy<>);
        Fields = type.IsPrimitive || type.IsPointer ? [] : [.. FieldsOf(type)];
        Obstacle =
            type.IsAssignableTo(typeof(Delegate)) ? "a function"
            : type == typeof(nint) || type.IsPointer || type.IsAssignableTo(typeof(SafeHandle)) ? "a handle"
            : Fields.Any(IsHashing) ? "a hash table, whose codes differ between processes"
            : type.IsArray && !type.IsSZArray && !Of(type.GetElementType()!).IsPlain ? "an array of objects with several axes"
            : null;
        IsPlain = type.IsValueType && Obstacle is null && Fields.All(field => field.FieldType.IsValueType && Of(field.FieldType).IsPlain);
    }

    public delegate void BytesAction(Span<byte> bytes);

    public Type Type { get; }

    /// <summary>Whether it holds no references, so that an array of it is copied as bytes.</summary>
    public bool IsPlain { get; }

    /// <summary>A value that is computed on first use travels as that value.</summary>
    public bool IsLazy { get; }

    public FieldInfo[] Fields { get; }

    /// <summary>What it is, if it means nothing in another process.</summary>
    public string? Obstacle { get; }

    public static Shape Of(Type type) => Known.GetOrAdd(type, type => new(type));

    /// <summary>The memory of an array of plain values, in slices that a span can hold.</summary>
    public static void InSlices(Array array, BytesAction use)
    {
        long length = array.LongLength * RuntimeHelpers.SizeOf(array.GetType().GetElementType()!.TypeHandle);
        for (long at = 0; at < length; at += Slice)
            use(
                MemoryMarshal.CreateSpan(
                    ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (nint)at),
                    (int)Math.Min(Slice, length - at)
                )
            );
    }

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) =>
        type is null ? [] : FieldsOf(type.BaseType).Concat(type.GetFields(Own).OrderBy(field => field.MetadataToken));

    private static bool IsHashing(FieldInfo field) =>
        field.FieldType.IsConstructedGenericType
        && field.FieldType.GetGenericTypeDefinition() == typeof(IEqualityComparer<>)
        && !field.DeclaringType!.Name.Contains("Sorted", StringComparison.Ordinal);
}
