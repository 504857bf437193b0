namespace CpAgents.Distributed;

/// <summary>How long the processes of a cluster wait for each other.</summary>
sealed record Timeouts
{
    const int MostRejections = 3;

    public static Timeouts Default { get; } = new();

    /// <summary>How long a worker keeps a request open while its order runs.</summary>
    public TimeSpan Hold { get; init; } = TimeSpan.FromMilliseconds(200);

    /// <summary>How soon a request that has no answer is sent again. If its worker has died, that is refused at once.</summary>
    public TimeSpan AskAgain { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>The same for a batch. A full worker keeps one waiting for half of this.</summary>
    public TimeSpan SendAgain { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>How soon a call that was rejected is made again.</summary>
    public TimeSpan AfterRejection { get; init; } = TimeSpan.FromMilliseconds(100);

    /// <summary>After this long without an answer a worker counts as lost.</summary>
    public TimeSpan Silence { get; init; } = TimeSpan.FromSeconds(20);

    /// <summary>A search whose caller has been silent for this long gives way to a new one.</summary>
    public TimeSpan GiveWay { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>A search whose caller has been silent for this long is freed.</summary>
    public TimeSpan Lease { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>Makes a call until one of the attempts is answered, for Orleans delivers each at most once.</summary>
    /// <exception cref="IOException">The calls were rejected, or met <see cref="Silence"/>.</exception>
    public async Task<T> Retry<T>(Func<Task<T>> call, TimeSpan every, CancellationToken cancellation)
    {
        List<Task<T>> open = [];

        // Waits are added up, and no clock is read, so that a pause of this process is not held against the other.
        TimeSpan waited = TimeSpan.Zero;
        int rejections = 0;
        while (waited < Silence)
        {
            open.Add(Attempt());
            await ((Task)Task.WhenAny(open).WaitAsync(every, cancellation)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
            if (open.Find(attempt => attempt.IsCompletedSuccessfully) is { } answered) return await answered.ConfigureAwait(false);
            if (open.Find(attempt => attempt.IsCompleted) is not { } rejected)
            {
                waited += every;
                continue;
            }

            open.Remove(rejected);
            rejections++;
            if (rejections == MostRejections) throw new IOException("its connection is broken", rejected.Exception?.InnerException);
            await Task.Delay(AfterRejection, cancellation).ConfigureAwait(false);
        }

        throw new IOException(FormattableString.Invariant($"it has not answered for {Silence.TotalSeconds:0.#} s"));

        async Task<T> Attempt() => await call().ConfigureAwait(false);
    }
}
