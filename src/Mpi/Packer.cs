using System.Reflection;

namespace Gf.Typed.Mpi;

/// <summary>
/// Puts a value with all that it refers to into a parcel, field by field. A reference is 0 for null, the negative number of an object that was
/// written before, or the number of its type and then its content. The name of a type follows its first number.
/// </summary>
internal sealed class Packer(Parcel parcel)
{
    private readonly Dictionary<object, int> objects = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Type, int> types = [];

    /// <summary>Objects whose fields are still to be written. A long linked list would overflow the stack.</summary>
    private readonly Queue<object> open = new();

    /// <exception cref="NotSupportedException">It holds something that is no data.</exception>
    public static Parcel Packed(object? value)
    {
        var parcel = new Parcel();
        new Packer(parcel).All(value);
        return parcel;
    }

    private void All(object? value)
    {
        Reference(value, null);
        while (open.TryDequeue(out object? next))
        {
            if (next is not Array array)
                Fields(next, Shape.Of(next.GetType()));
            else
                foreach (object? element in array)
                    Value(element, array.GetType().GetElementType()!, null);
        }
    }

    private void Value(object? value, Type declared, FieldInfo? holder)
    {
        if (!declared.IsValueType || Nullable.GetUnderlyingType(declared) is not null)
            Reference(value, holder);
        else
            Structure(value!, Checked(declared, holder));
    }

    private void Structure(object value, Shape shape)
    {
        if (!shape.IsPlain)
        {
            Fields(value, shape);
            return;
        }
        var one = Array.CreateInstance(shape.Type, 1);
        one.SetValue(value, 0);
        Shape.InSlices(one, bytes => parcel.Write(bytes));
    }

    private void Fields(object value, Shape shape)
    {
        foreach (FieldInfo field in shape.Fields)
            Value(field.GetValue(value), field.FieldType, field);
    }

    private void Reference(object? value, FieldInfo? holder)
    {
        if (value is null || objects.ContainsKey(value))
        {
            parcel.WriteNumber(value is null ? 0 : -objects[value]);
            return;
        }
        Shape shape = Checked(value.GetType(), holder);
        bool isNew = types.TryAdd(shape.Type, types.Count + 1);
        parcel.WriteNumber(types[shape.Type]);
        if (isNew)
            parcel.WriteText(shape.Type.AssemblyQualifiedName!);

        if (value is string text)
            parcel.WriteText(text);
        else if (shape.Type.IsValueType)
            Structure(value, shape);
        else if (shape.IsLazy)
            Reference(shape.Type.GetProperty(nameof(Lazy<>.Value))!.GetValue(value), holder);
        else
            Object(value);
    }

    private void Object(object value)
    {
        objects.Add(value, objects.Count + 1);
        for (int axis = 0; axis < (value as Array)?.Rank; axis++)
            parcel.WriteNumber(((Array)value).GetLength(axis));
        if (value is Array array && Shape.Of(array.GetType().GetElementType()!).IsPlain)
            Shape.InSlices(array, bytes => parcel.Write(bytes));
        else
            open.Enqueue(value);
    }

    private static Shape Checked(Type type, FieldInfo? holder) =>
        Shape.Of(type) is var shape && shape.Obstacle is { } obstacle
            ? throw new NotSupportedException(
                $"A result cannot be sent to the other ranks, since {(holder is null ? "it" : $"the {holder.DeclaringType!.Name} in it")} holds {obstacle}. "
                    + "Return the numbers, or the functions on meshes, that you need of it."
            )
            : shape;
}
