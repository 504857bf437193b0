#pragma warning disable CS0169, CS0414, CS0649
static class Limits { public const int Most = 9; public static readonly int Computed = 4; }
enum Gear { Low, High }
readonly record struct Upturned([property: Bounded(3, 1)] int X); // CPA106

[Agent]
partial class Wrong
{
    const int Low = 2;
    int changing;
    readonly string text = "";
    Upturned upturned;
    [Bounded(5, 1)] int inverted; // CPA106
    [Bounded(nameof(Low), 1)] int invertedByName; // CPA106
    [Bounded(2.5, -1.5)] double invertedReal; // CPA106
    [Bounded(0, 300)] byte wide; // CPA106
    [Bounded(-1, 3)] uint negative; // CPA106
    [Bounded(0, 1.5)] int fraction; // CPA106
    [Bounded(0, 1e30)] long huge; // CPA106
    [Bounded(0, double.NaN)] double unordered; // CPA106
    [Bounded(0, 0.0000001)] Fixed fine; // CPA106
    [Bounded(0, 1, Step = 0)] Fixed still; // CPA106
    [Bounded(0, 8, Step = 2)] int stepped; // CPA106
    [Bounded(0, 1)] bool truth; // CPA106
    [Bounded(0, true)] int noNumber; // CPA106
    [Bounded(0, "Nothing")] int unknown; // CPA106
    [Bounded(0, nameof(changing))] int moving; // CPA106
    [Bounded(0, nameof(text))] int wordy; // CPA106
    [Bounded(0, 1)] int Computed => 0; // CPA106
}

[Agent]
partial class Right(int copied, int captured)
{
    const int Most = 3;
    readonly long limit = 5;
    Fixed Stride { get; } = 0.5m;
    int Twice => 2 * captured;
    [Bounded(0, nameof(Most))] int own;
    [Bounded(nameof(Limits.Computed), nameof(Limits.Most))] int qualified;
    [Bounded(0, nameof(limit))] int[] cells = [];
    [Bounded(0, nameof(copied))] int? optional;
    [Bounded(nameof(captured), nameof(Twice))] (int, Gear) pair;
    [Bounded(long.MinValue, long.MaxValue)] long all;
    [Bounded(0, ulong.MaxValue)] ulong unsigned;
    [Bounded('a', 'z')] char letter;
    [Bounded(0, double.PositiveInfinity)] double positive;
    [Bounded(-1.5, 1.5, Step = nameof(Stride))] Fixed level;
    [Bounded(Gear.Low, Gear.High)] Gear gear;
    [field: Bounded(0, 1)] int Bit { get; set; }
}
