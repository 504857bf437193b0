using System.Runtime.CompilerServices;

namespace CpAgents.Tests.Wide;

/// <summary>What a model does only once, long after every cache is warm, must count as it would at the start.</summary>
public sealed partial class LateChangeTests
{
    const int Late = 6000;

    public enum Slip { None, ProposalEnqueues, ProposalDequeues, ProposalWritesACell, ProposalReplacesAQueue, PropertyEnqueues }

    [Theory]
    [InlineData(Slip.ProposalEnqueues, "Decide")]
    [InlineData(Slip.ProposalDequeues, "Decide")]
    [InlineData(Slip.ProposalWritesACell, "Decide")]
    [InlineData(Slip.ProposalReplacesAQueue, "Decide")]
    [InlineData(Slip.PropertyEnqueues, "IsSound")]
    public void AWriteByCodeThatMayOnlyReadIsAFault(Slip slip, string member)
    {
        CheckResult result = Checker.Check(() => new Yard(slip), new() { Threads = 1 });

        Assert.Contains(member, result.Fault!.Message, StringComparison.Ordinal);
        Assert.Contains("which it may only read", result.Fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AWriteThatPassesACollectionsMethodsByIsStillPacked()
    {
        CheckResult result = Checker.Check(() => new Cellar(), new() { Threads = 1 });

        Assert.Equal(Verdict.Violated, result["KeepsItsItem"].Verdict);
    }

    [Fact]
    public void ProposalsStayRightWhileObjectsMove()
    {
        CheckResult result = Checker.Check(() => new Market(), new() { Threads = 1 });

        Assert.Null(result.Fault?.Message);
        Assert.Equal(Verdict.Holds, result["GetsWhatItProposed"].Verdict);
        Assert.Equal(1001, result.States);
    }

    readonly record struct Advance;

    readonly record struct Offer(string Text);

#pragma warning disable CPA201, CPA203, CPA204
    [Agent]
    sealed partial class Shunter(Slip slip)
    {
        readonly BoundedQueue<int>[] tracks = [new(3), new(3), new(3)];
        readonly int[] cells = new int[16];
        int steps;

        public bool Inspect() => slip != Slip.PropertyEnqueues || steps != Late || tracks[1].TryEnqueue(1);

        [Proposes]
        void Decide(Proposals propose)
        {
            if (steps < Late + 5) propose.Add(new Advance());
            if (steps != Late) return;
            if (slip == Slip.ProposalEnqueues) tracks[2].Enqueue(1);
            if (slip == Slip.ProposalDequeues) tracks[0].Dequeue();
            if (slip == Slip.ProposalWritesACell) cells[9] = 1;
            if (slip == Slip.ProposalReplacesAQueue) tracks[0] = new(3);
        }

        [Action]
        void Shunt(Advance advance)
        {
            steps++;
            if (tracks[0].IsFull) tracks[0].Dequeue();
            tracks[0].Enqueue(steps);
        }
    }

    [AgentSystem(CheckDeadlock = false)]
    sealed partial class Yard(Slip slip)
    {
        readonly Shunter shunter = new(slip);

        [Always] bool IsSound => shunter.Inspect();
    }

    [Agent]
    sealed partial class Burglar
    {
        readonly BoundedQueue<long> items = new(2);
        int steps;

        public Burglar() => items.Enqueue(7);

        public long Item => items.Peek();

        [Proposes]
        void Decide(Proposals propose)
        {
            if (steps < 200) propose.Add(new Advance());
        }

        [Action]
        void Creep(Advance advance)
        {
            steps++;
            if (steps == 150) Unsafe.AsRef(in items.AsSpan()[0]) = 8;
        }
    }

    [AgentSystem(CheckDeadlock = false)]
    sealed partial class Cellar
    {
        readonly Burglar burglar = new();

        [Always] bool KeepsItsItem => burglar.Item == 7;
    }

    /// <summary>Each of its texts is garbage at once, so a later one may get the same address.</summary>
    [Agent]
    sealed partial class Trader
    {
        long steps;

        public bool IsCheated { get; private set; }

        [Proposes]
        void Decide(Proposals propose)
        {
            if (steps > 900 && steps % 10 == 0) GC.Collect(0);
            if (steps < 1000) propose.Add(new Offer(new string((char)('a' + (steps % 7)), 3)));
        }

        [Action]
        void Sell(Offer offer)
        {
            IsCheated |= offer.Text[0] != 'a' + (steps % 7);
            steps++;
        }
    }
#pragma warning restore CPA201, CPA203, CPA204

    [AgentSystem(CheckDeadlock = false)]
    sealed partial class Market
    {
        readonly Trader trader = new();

        [Always] bool GetsWhatItProposed => !trader.IsCheated;
    }
}
