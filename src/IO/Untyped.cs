using System.Reflection;

namespace Gf.Typed.IO;

/// <summary>Meshes and functions whose types a file decides.</summary>
internal static class Untyped
{
    /// <summary>The axes of a product from the slowest, or the mesh itself.</summary>
    public static IEnumerable<IMesh> Axes(IMesh mesh) =>
        mesh is IProduct<IMesh, IMesh> product ? [.. Axes(product.First), .. Axes(product.Second)] : [mesh];

    /// <summary>One axis, or their product nested to the right.</summary>
    public static IMesh Product(ReadOnlySpan<IMesh> axes)
    {
        if (axes is [var only])
            return only;
        IMesh rest = Product(axes[1..]);
        return Create<IMesh>(typeof(Product<,>).MakeGenericType(axes[0].GetType(), rest.GetType()), axes[0], rest);
    }

    /// <summary>The function on this mesh. The array is taken over.</summary>
    public static IGf Function(IMesh mesh, int rows, int columns, Complex[] values) =>
        values.Length == (long)mesh.Size * rows * columns
            ? Checked(() => Create<IGf>(typeof(Gf<>).MakeGenericType(mesh.GetType()), mesh, rows, columns, values, false))
            : throw new FileProblem($"{mesh} has {mesh.Size} points, but the data have {values.Length / rows / columns}.");

    /// <summary>What would be a caller's mistake is here the file's.</summary>
    public static T Checked<T>(Func<T> make, string? place = null)
    {
        try
        {
            return make();
        }
        catch (Exception bad) when (bad is ArgumentException or NotFiniteNumberException)
        {
            throw new FileProblem(
                (place is null ? "" : $"{place}: ")
                    + (
                        bad is ArgumentException { ParamName: { } name }
                            ? bad.Message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal)
                            : bad.Message
                    )
            );
        }
    }

    private static T Create<T>(Type type, params object[] arguments) =>
        (T)
            Activator.CreateInstance(
                type,
                BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DoNotWrapExceptions,
                null,
                arguments,
                null
            )!;
}
