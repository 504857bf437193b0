using System.Runtime.CompilerServices;

namespace CpAgents.Engine.Semantics;

/// <summary>
/// Watches one memo table. It pauses a table that seldom hits, since a miss costs more than having no table, and it picks the hits
/// that are audited against the real code.
/// </summary>
struct HitRate()
{
    const int Window = 1 << 16;
    const int FewestHits = Window / 2;
    const int FirstPause = 4 * Window;
    const int LongestPause = 64 * Window;
    const int AuditEvery = 1 << 12;

    int lookups;
    int hits;
    int lookupsToSkip;
    int nextPause = FirstPause;
    int hitsToAudit = 1;
    int auditPeriod = 1;

    /// <summary>Whether to pass the table by this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Skips()
    {
        if (lookupsToSkip == 0) return false;
        lookupsToSkip--;
        return true;
    }

    /// <summary>Counts a look-up, and says whether its answer may stand. If not, the real code must run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Trusts(bool isHit)
    {
        lookups++;
        if (lookups == Window) EndWindow();
        if (!isHit) return false;
        hits++;
        hitsToAudit--;
        if (hitsToAudit > 0) return true;

        // The first hits are audited often, since code that is not deterministic usually shows it at once.
        auditPeriod = Math.Min(2 * auditPeriod, AuditEvery);
        hitsToAudit = auditPeriod;
        return false;
    }

    void EndWindow()
    {
        bool isWorthKeeping = hits >= FewestHits;
        lookupsToSkip = isWorthKeeping ? 0 : nextPause;
        nextPause = isWorthKeeping ? FirstPause : Math.Min(2 * nextPause, LongestPause);
        lookups = 0;
        hits = 0;
    }
}
