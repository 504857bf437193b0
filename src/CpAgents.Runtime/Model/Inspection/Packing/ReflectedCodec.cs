using System.Reflection;
using System.Runtime.CompilerServices;
using CpAgents.Contract;

namespace CpAgents.Engine.Model;

/// <summary>Packs the fields of a struct or of a helper object through reflection. An object is unpacked in place.</summary>
sealed class ReflectedCodec<T>(Type exact, ReflectedField[] fields)
    : StructCodec<T>(NameOf(exact), exact, Array.ConvertAll(fields, field => field.Packing))
{
    public override void Write(ref BitWriter writer, in T value)
    {
        object holder = value!;
        foreach (ReflectedField field in fields) field.Write(ref writer, holder);
    }

    public override void Read(ref BitReader reader, ref T value)
    {
        object holder = value!;
        foreach (ReflectedField field in fields) field.Read(ref reader, holder);
        value = (T)holder;
    }

    static string NameOf(Type type) => type.IsAssignableTo(typeof(ITuple)) ? "" : TypeFields.ShortName(type);
}

/// <summary>One field of a <see cref="ReflectedCodec{T}"/>.</summary>
abstract class ReflectedField(NamedCodec packing)
{
    public NamedCodec Packing { get; } = packing;

    public abstract void Write(ref BitWriter writer, object holder);

    public abstract void Read(ref BitReader reader, object holder);
}

sealed class ReflectedField<T>(string name, FieldInfo declaration, Codec<T> codec) : ReflectedField(new(name, codec))
{
    public override void Write(ref BitWriter writer, object holder) => codec.Write(ref writer, (T)declaration.GetValue(holder)!);

    public override void Read(ref BitReader reader, object holder)
    {
        var value = (T)declaration.GetValue(holder)!;
        codec.Read(ref reader, ref value);
        declaration.SetValue(holder, value);
    }
}
