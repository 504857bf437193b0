namespace CpAgents.Distributed;

/// <summary>
/// The shards of a search, whichever workers hold them. With a checkpoint, the loss of a worker does not show above this class: the
/// levels are built again on the workers that are left, and the order that failed is given again.
/// </summary>
sealed class ShardGroup(SearchSession session, ClusterPlan plan) : IDisposable
{
    /// <summary>A model that crashes its workers would crash the next ones too.</summary>
    public const int MostLossesInARow = 5;

    readonly Guid check = Guid.NewGuid();
    IWorkerConnection? connection, earlier;
    Coordinator? coordinator;
    StateFile? checkpoint;
    int attempts, lossesInARow;

    /// <summary>Is kept only if there is a checkpoint, but for the initial states.</summary>
    public LevelLedger Ledger { get; } = new();

    /// <summary>Whether the workers hold all levels of the <see cref="Ledger"/>, and wait for an order.</summary>
    public bool IsWhole { get; private set; }

    /// <summary>Called whenever the figures are fresh, unless levels are being built again.</summary>
    public Action<Coordinator>? Reported { get; set; }

    /// <summary>Takes the workers, and gives them the initial states and the saved levels.</summary>
    /// <param name="saved">The states of the checkpoint, or null if the search keeps none and so ends with any worker.</param>
    public void Open(StateFile? saved)
    {
        checkpoint = saved;
        Persist(() => { });
    }

    /// <inheritdoc cref="Coordinator.Give"/>
    public Reply[] Give(Order order)
    {
        Reply[] replies = [];
        Persist(() => replies = coordinator!.Give(_ => order));
        if (order is not ExpandOrder expand || !Array.TrueForAll(replies, reply => reply.Status == OrderStatus.Done)) return replies;
        lossesInARow = 0;
        long[] shares = SharesOf(replies);
        if (checkpoint is not null && expand.Fate == SuccessorFate.Store && shares.Sum() > 0) Ledger.Add(new(expand, shares));
        return replies;
    }

    /// <inheritdoc cref="Coordinator.RequireDone"/>
    public Reply[] RequireDone(Reply[] replies) => coordinator!.RequireDone(replies);

    /// <summary>Appends to the checkpoint's file the levels that it lacks of the first so many.</summary>
    /// <param name="levels">How many levels it shall have.</param>
    /// <param name="persists">Whether that is worth building them again, if a worker is lost.</param>
    public void Save(int levels, bool persists)
    {
        if (persists) Persist(Append);
        else Append();
        Ledger.MarkSaved(levels);

        void Append() => checkpoint!.Append(new StateTransfer(session, coordinator!, Ledger).Fetch(levels));
    }

    /// <inheritdoc cref="Coordinator.Close"/>
    public WorkerUsage[] Close() => coordinator?.Close() ?? [];

    public void Dispose() => Disconnect();

    void Disconnect()
    {
        coordinator?.Dispose();
        coordinator = null;
        connection?.Dispose();
        earlier = connection ?? earlier;
        connection = null;
    }

    static long[] SharesOf(Reply[] replies) => Array.ConvertAll(replies, reply => reply.Level!.NewStates);

    static ClusterException GiveUp(string why) => new(StopReason.Failure, $"{why} Go on from the checkpoint with --resume.");

    void Persist(Action work)
    {
        bool isAfterLoss = false;
        while (true)
        {
            try
            {
                if (!IsWhole) BuildOrGiveUp(isAfterLoss);

                // An order that is broken off by an exception may still run on some worker.
                IsWhole = false;
                work();
                IsWhole = true;
                return;
            }
            catch (ClusterException failure) when (failure.Loss is { } loss && checkpoint is not null)
            {
                isAfterLoss = true;
                lossesInARow++;
                session.Stop.ThrowIfRequested();
                if (lossesInARow == MostLossesInARow)
                    throw GiveUp($"{loss} Workers have now failed {Words.Digits(lossesInARow)} times within one level.");
                string from = checkpoint.Count == 0 ? "its start" : $"its checkpoint of {Words.Count(checkpoint.Count, "state")}";
                session.Warnings.Add($"{loss} The search went back to {from}.");
            }
        }
    }

    void BuildOrGiveUp(bool isAfterLoss)
    {
        try
        {
            Build(isAfterLoss);
        }
        catch (ArgumentException refusal) when (isAfterLoss)
        {
            // What was found so far is worth a result, so this is no longer a matter of wrong usage.
            throw GiveUp($"A worker was lost, and the search could not go on. {refusal.Message.TrimEnd('.')}.");
        }
    }

    void Build(bool isAfterLoss)
    {
        session.Report(isAfterLoss ? "looking for workers, after one was lost" : "connecting", Ledger.StartOf(Ledger.Count), 0, 0);
        Disconnect();
        connection = plan.Connect(session.Stop, earlier);
        coordinator = new(connection.Peers, session, plan.Timeouts);
        long[] initial = SharesOf(RequireDone(OpenShards(connection.Peers)));
        if (Ledger.Count == 0) Ledger.Add(new(null, initial));
        RequireAsBefore(initial.Sum(), Ledger.SizeOf(0));

        Ledger.SavedShares = new long[initial.Length];
        if (Ledger.Saved > 0)
        {
            long[] loaded = new StateTransfer(session, coordinator, Ledger).Load(checkpoint!);
            Ledger.SavedShares = [.. initial.Zip(loaded, (first, rest) => first + rest)];
            RequireAsBefore(coordinator.States, checkpoint!.Count);
        }

        for (int level = Ledger.Saved; level < Ledger.Count; level++) Repeat(level, initial);
        coordinator.Reported = () => Reported?.Invoke(coordinator);
    }

    Reply[] OpenShards(Peer[] peers)
    {
        string[] settings = [.. plan.Model.Parameters.Where(parameter => parameter.IsGiven).Select(given => $"{given.Name}={given.Text}")];
        string model = plan.Model.Model.Type.FullName!.Replace('+', '.');
        byte[] identity = Identity.Of(session);
        attempts++;
        Attempt? attempt = checkpoint is null ? null : new(check, attempts);
        return coordinator!.Open(shard => new(model, settings, plan.Options, identity, peers, shard, attempt));
    }

    // What is found on the way is known already, since no result depends on the number of workers.
    void Repeat(int level, long[] initial)
    {
        UnsavedLevel unsaved = Ledger.Unsaved[level - Ledger.Saved];
        long[] shares = initial;
        if (unsaved.Order is { } order)
        {
            coordinator!.Reported = () => session.Report("catching up", coordinator.States, coordinator.Queued, level);
            shares = SharesOf(RequireDone(coordinator.Give(_ => order)));
        }

        RequireAsBefore(shares.Sum(), Ledger.SizeOf(level));
        Ledger.Unsaved[level - Ledger.Saved] = unsaved with { Shares = shares };
    }

    static void RequireAsBefore(long states, long before)
    {
        if (states == before) return;
        throw new ClusterException(StopReason.Failure, $"The workers found {Words.Count(states, "state")} where the search had "
            + $"{Words.Number(before)} before, so the model does not do what it did. Start afresh, in another directory for checkpoints.");
    }
}
