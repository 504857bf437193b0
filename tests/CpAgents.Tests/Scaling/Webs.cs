namespace CpAgents.Tests.Scaling;

readonly record struct Letter(AgentRef From, bool IsUrgent, AgentRef To);

/// <summary>Points at a peer, and keeps a bit for each.</summary>
[Agent]
sealed partial class Spider
{
    public bool Colour { get; set; }

    public AgentRef Next { get; set; }

    public PerAgent<bool> Knows { get; set; } = new(Array.Empty<AgentRef>());
}

/// <summary>Goes with a spider.</summary>
[Agent]
sealed partial class Sac
{
    public AgentRef<Spider> Finder { get; set; }
}

/// <summary>Names agents in every way that state can.</summary>
[Agent]
sealed partial class Hub(Spider[] spiders)
{
    public BoundedSet<AgentRef> Few { get; } = new(1);

    public BoundedSet<AgentRef> Many { get; } = new(40);

    public BoundedBag<Letter> Letters { get; } = new(4);

    public BoundedSet<(long Stamp, AgentRef By)> Wide { get; } = new(3);

    public BoundedQueue<AgentRef> Waiting { get; } = new(3);

    public Letter?[] Pinned { get; } = new Letter?[2];

    public PerAgent<AgentRef> Partners { get; } = new(spiders);
}

/// <summary>A system whose first state is all that matters.</summary>
[AgentSystem]
sealed partial class Web
{
    public Web(int size, int others = 0)
    {
        Spiders = [.. Enumerable.Range(0, size + others).Select(_ => new Spider())];
        Sacs = [.. Enumerable.Range(0, size).Select(_ => new Sac())];
        foreach (Spider spider in Spiders) spider.Knows = new(Spiders);
        Hub = new(Spiders);
        Interchangeable(Spiders[..size], Sacs);
        Interchangeable(Spiders[size..]);
    }

    public Spider[] Spiders { get; }

    public Sac[] Sacs { get; }

    public Hub Hub { get; }
}

static class Webs
{
    /// <summary>Fills only some kinds of field, so that many members tie.</summary>
    public static Web Tangle(Web web, Random random)
    {
        AgentRef[] agents = [default, web.Hub, .. web.Spiders, .. web.Sacs];
        AgentRef Any() => agents[random.Next(agents.Length)];
        Spider Some() => web.Spiders[random.Next(web.Spiders.Length)];
        Letter Post() => new(Any(), random.Next(2) == 0, Any());
        Action[] changes =
        [
            () => Some().Colour = true,
            () => Some().Next = Some(),
            () => Some().Knows[Some()] = true,
            () => web.Sacs[random.Next(web.Sacs.Length)].Finder = Some(),
            () => _ = web.Hub.Few.IsFull || web.Hub.Few.Add(Any()),
            () => web.Hub.Many.Add(Any()),
            () => web.Hub.Letters.TryAdd(Post()),
            () => _ = web.Hub.Wide.IsFull || web.Hub.Wide.Add((-random.Next(2), Any())),
            () => web.Hub.Waiting.TryEnqueue(Any()),
            () => web.Hub.Pinned[random.Next(2)] = Post(),
            () => web.Hub.Partners[Some()] = Any(),
        ];
        foreach (Action change in random.GetItems(changes, 1 + random.Next(3)))
        {
            for (int times = 1 + random.Next(6); times > 0; times--) change();
        }

        return web;
    }

    /// <summary>Joins the spiders in rings, whose members no colouring can tell apart.</summary>
    public static Web Rings(params int[] lengths)
    {
        var web = new Web(lengths.Sum());
        int first = 0;
        foreach (int length in lengths)
        {
            for (int i = 0; i < length; i++) web.Spiders[first + i].Next = web.Spiders[first + ((i + 1) % length)];
            first += length;
        }

        return web;
    }
}
