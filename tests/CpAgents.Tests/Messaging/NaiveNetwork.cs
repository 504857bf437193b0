using System.Collections.Immutable;
using CpAgents.Messaging;

namespace CpAgents.Tests.Messaging;

/// <summary>Counts the states of a scripted protocol as docs/messaging.md describes networks, with no agents and no packing.</summary>
sealed class NaiveNetwork(Script script, NetworkOptions options, NetworkTiming? timing)
{
    int OldestAge => timing?.MaxDelay ?? timing?.MinDelay ?? 0;

    public int CountStates()
    {
        World? start = new([.. Enumerable.Repeat(new Node(), Script.Nodes)], []);
        for (int node = 0; node < Script.Nodes; node++) start = React(start!, node, Script.Started);
        HashSet<string> seen = [];
        Queue<World> waiting = new([start!]);
        while (waiting.TryDequeue(out World? world))
        {
            if (!seen.Add(KeyOf(world))) continue;
            foreach (World next in Events(world).OfType<World>().SelectMany(EndTick)) waiting.Enqueue(next);
        }

        return seen.Count;
    }

    string KeyOf(World world)
    {
        IEnumerable<Letter> letters = options.Ordered
            ? world.Letters.OrderBy(letter => (letter.From, letter.To))
            : world.Letters.OrderBy(letter => (letter.From, letter.To, letter.Message, letter.Age, letter.HasArrived, letter.IsDoomed));
        return string.Concat(world.Nodes.Select(node => $"{node.Phase}{node.Timer}{node.IsDown}{node.IsCutOff}"))
            + string.Concat(letters.Select(l => $"{l.From}{l.To}{l.Message}{l.Age}{l.HasArrived}{l.IsDoomed}"));
    }

    IEnumerable<World?> Events(World world)
    {
        bool isHurried = IsHurried(world);
        if (timing is not null && !isHurried) yield return world;
        foreach (Letter letter in world.Letters)
        {
            bool isStranded = options.LosesUnreachable && IsRipe(letter) && !Reaches(world, letter);
            if (options.Lossy || letter.IsDoomed || isStranded) yield return world with { Letters = world.Letters.Remove(letter) };
            if (CanArrive(world, letter) && IsFirstOfItsKind(world, letter) && !(isHurried && letter.HasArrived))
                yield return React(Arrive(world, letter), letter.To, letter.Message ? 1 : 0);
        }

        foreach ((int at, Node node) in world.Nodes.Index())
        {
            if (node.Timer == 0) yield return React(world.With(at, node with { Timer = null }), at, Script.TimedOut);
            if (!node.IsDown && world.Nodes.Count(other => other.IsDown) < options.MaxCrashed)
                yield return world.With(at, node with { IsDown = true, Phase = 0, Timer = null });
            if (node.IsDown && options.Restarts && !isHurried)
                yield return React(world.With(at, node with { IsDown = false }), at, Script.Restarted);
            if (node.IsCutOff ? !isHurried : world.Nodes.Count(other => other.IsCutOff) < options.MaxPartitioned)
                yield return world.With(at, node with { IsCutOff = !node.IsCutOff });
        }
    }

    bool IsRipe(Letter letter) => letter.Age >= (timing?.MinDelay ?? 0);

    static bool Reaches(World world, Letter letter) =>
        !world.Nodes[letter.To].IsDown && world.Nodes[letter.From].IsCutOff == world.Nodes[letter.To].IsCutOff;

    IEnumerable<Letter> Ahead(World world, Letter letter) =>
        world.Letters.TakeWhile(other => other != letter).Where(other => options.Ordered && other.SharesLinkWith(letter));

    bool CanArrive(World world, Letter letter) =>
        !letter.IsDoomed && IsRipe(letter) && Reaches(world, letter) && Ahead(world, letter).All(other => other.HasArrived);

    bool IsFirstOfItsKind(World world, Letter letter) => letter == world.Letters
        .Where(other => other.SharesLinkWith(letter) && other.Message == letter.Message && CanArrive(world, other))
        .OrderBy(other => (other.HasArrived, -other.Age)).First();

    World Arrive(World world, Letter letter)
    {
        if (!options.Duplicating) return world with { Letters = world.Letters.Remove(letter) };
        Letter kept = letter.Copy();
        kept.HasArrived = options.Ordered || timing is not null;
        bool isKept = world.Letters.Any(other => other != letter && other.IsLike(kept) && other.HasArrived && other.Age == kept.Age);
        if (isKept && !options.Ordered) return world with { Letters = world.Letters.Remove(letter) };
        return world with { Letters = world.Letters.RemoveRange(Ahead(world, letter)).Replace(letter, kept) };
    }

    /// <summary>Null if the node must wait for room.</summary>
    World? React(World world, int at, int what)
    {
        Move move = script[at, world.Nodes[at].Phase, what];
        Node node = world.Nodes[at] with { Phase = move.Phase };
        ImmutableList<Letter> letters = world.Letters;
        foreach (int order in move.Orders)
        {
            if (order == Script.SetTimer) node = node with { Timer = timing?.LongestTimer ?? 0 };
            if (order == Script.CancelTimer) node = node with { Timer = null };
            foreach (int to in Enumerable.Range(0, Script.Nodes).Where(to => order == Script.ToAll ? to != at : to == order))
            {
                var letter = new Letter(at, to, move.Message);
                if (options is { Duplicating: true, Ordered: false } && timing is null && letters.Any(letter.IsLike)) continue;
                bool isFull = letters.Count == options.Capacity || letters.Count(letter.SharesLinkWith) == options.LinkCapacity;
                if (isFull && options.WhenFull == WhenFull.Block) return null;
                if (!isFull) letters = letters.Add(letter);
            }
        }

        return new(world.Nodes.SetItem(at, node), letters);
    }

    bool IsHurried(World world) => timing is not null && (world.Nodes.Any(node => node.Timer == 0) || world.Letters.Any(letter =>
        letter.IsDoomed || (!letter.HasArrived && letter.Age == timing.MaxDelay && (options.LosesUnreachable || Reaches(world, letter)))));

    List<World> EndTick(World world)
    {
        if (timing is null || IsHurried(world)) return [world];
        List<World> worlds = [new([.. world.Nodes.Select(node => node with { Timer = node.Timer - 1 })], [])];
        foreach (Letter letter in world.Letters.Where(letter => !(letter.HasArrived && letter.Age == timing.MaxDelay)))
        {
            bool[] dooms = letter.Age == 0 && timing.LossProbability > 0 ? [false, true] : [false];
            worlds = [.. worlds.SelectMany(partial => dooms.Select(isDoomed => WithOlder(partial, letter, isDoomed)))];
        }

        return worlds;
    }

    World WithOlder(World world, Letter letter, bool isDoomed)
    {
        Letter older = letter.Copy();
        older.Age = Math.Min(letter.Age + 1, OldestAge);
        older.IsDoomed = isDoomed;
        bool lastsForever = options is { Duplicating: true, Ordered: false } && timing!.MaxDelay is null && IsRipe(older) && !isDoomed;
        bool hasTwin = world.Letters.Any(
            other => older.IsLike(other) && IsRipe(other) && !other.IsDoomed && other.HasArrived == older.HasArrived);
        if (lastsForever && hasTwin) return world;
        return world with { Letters = world.Letters.Add(older) };
    }

    sealed record Node(int Phase = 0, int? Timer = null, bool IsDown = false, bool IsCutOff = false);

    sealed record World(ImmutableArray<Node> Nodes, ImmutableList<Letter> Letters)
    {
        public World With(int at, Node node) => this with { Nodes = Nodes.SetItem(at, node) };
    }

    /// <summary>A class, so that equal messages are told apart.</summary>
    sealed class Letter(int from, int to, bool message)
    {
        public int From => from;

        public int To => to;

        public bool Message => message;

        public int Age { get; set; }

        public bool HasArrived { get; set; }

        public bool IsDoomed { get; set; }

        public Letter Copy() => (Letter)MemberwiseClone();

        public bool SharesLinkWith(Letter other) => From == other.From && To == other.To;

        public bool IsLike(Letter other) => SharesLinkWith(other) && Message == other.Message;
    }
}
