// This is added after the generator has run, as the output of another generator is.
namespace Programs;

readonly partial struct Litres
{
    readonly int value;

    Litres(int value) => this.value = value;

    public int Value => value;

    public static Litres From(int value) => new(value);
}

partial class Observable
{
    int clicks;

    public int Clicks
    {
        get => clicks;
        set => clicks = value;
    }
}
