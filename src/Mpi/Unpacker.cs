using System.Reflection;
using System.Runtime.CompilerServices;

namespace Gf.Typed.Mpi;

/// <summary>The inverse of <see cref="Packer"/>. No constructor runs, so it is only for parcels from the ranks of the same job.</summary>
internal sealed class Unpacker(Parcel parcel)
{
    private readonly List<object> objects = [];
    private readonly List<Shape> types = [];
    private readonly Queue<object> open = new();

    public static T Unpacked<T>(Parcel parcel) => (T)new Unpacker(parcel).All()!;

    private object? All()
    {
        object? value = Reference();
        while (open.TryDequeue(out object? next))
        {
            if (next is not Array array)
                Fields(next, Shape.Of(next.GetType()));
            else
                for (int i = 0; i < array.Length; i++)
                    array.SetValue(Value(array.GetType().GetElementType()!), i);
        }
        return value;
    }

    private object? Value(Type declared) =>
        !declared.IsValueType || Nullable.GetUnderlyingType(declared) is not null ? Reference() : Structure(Shape.Of(declared));

    private object Structure(Shape shape)
    {
        if (!shape.IsPlain)
            return Fields(RuntimeHelpers.GetUninitializedObject(shape.Type), shape);
        var one = Array.CreateInstance(shape.Type, 1);
        Shape.InSlices(one, parcel.Read);
        return one.GetValue(0)!;
    }

    private object Fields(object value, Shape shape)
    {
        foreach (FieldInfo field in shape.Fields)
            field.SetValue(value, Value(field.FieldType));
        return value;
    }

    private object? Reference()
    {
        int number = parcel.ReadNumber();
        if (number <= 0)
            return number == 0 ? null : objects[-number - 1];
        if (number > types.Count)
            types.Add(Shape.Of(Type.GetType(parcel.ReadText(), throwOnError: true)!));
        Shape shape = types[number - 1];
        return shape.Type == typeof(string) ? parcel.ReadText()
            : shape.Type.IsValueType ? Structure(shape)
            : shape.IsLazy ? shape.Type.GetConstructors().Single(made => made.GetParameters() is [{ Name: "value" }]).Invoke([Reference()])
            : Object(shape.Type);
    }

    private object Object(Type type)
    {
        object value = type.IsArray
            ? Array.CreateInstanceFromArrayType(type, [.. Enumerable.Range(0, type.GetArrayRank()).Select(_ => parcel.ReadNumber())])
            : RuntimeHelpers.GetUninitializedObject(type);
        objects.Add(value);
        if (value is Array array && Shape.Of(type.GetElementType()!).IsPlain)
            Shape.InSlices(array, parcel.Read);
        else
            open.Enqueue(value);
        return value;
    }
}
