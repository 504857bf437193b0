using System.Buffers.Binary;
using System.Numerics;

namespace CpAgents.Engine.Foundation;

/// <summary>CRC-32C, which processors compute in hardware.</summary>
static class Checksum
{
    /// <summary>The checksum of some bytes, given that of all before them. That of nothing is 0.</summary>
    public static uint Append(uint sum, ReadOnlySpan<byte> bytes)
    {
        sum = ~sum;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            sum = BitOperations.Crc32C(sum, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (byte last in bytes) sum = BitOperations.Crc32C(sum, last);
        return ~sum;
    }
}
