pragma solidity ^0.8.28;

import {Token} from "./Token.sol";

/// USDC with EIP-2612 permits and EIP-3009 authorizations. Nobody can mint, pause or blacklist.
contract Usdc is Token {
    event AuthorizationUsed(address indexed authorizer, bytes32 indexed nonce);
    event Burn(address indexed burner, uint256 amount);

    bytes32 private constant DOMAIN =
        keccak256("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)");
    bytes32 private constant PERMIT =
        keccak256("Permit(address owner,address spender,uint256 value,uint256 nonce,uint256 deadline)");
    bytes32 private constant TRANSFER = keccak256(
        "TransferWithAuthorization(address from,address to,uint256 value,uint256 validAfter,uint256 validBefore,bytes32 nonce)"
    );
    bytes32 private constant RECEIVE = keccak256(
        "ReceiveWithAuthorization(address from,address to,uint256 value,uint256 validAfter,uint256 validBefore,bytes32 nonce)"
    );
    string public constant version = "2";

    uint256 public totalSupply;
    mapping(address => uint256) public nonces;
    mapping(address => mapping(bytes32 => bool)) public authorizationState;

    struct Authorization {
        address from;
        address to;
        uint256 value;
        uint256 validAfter;
        uint256 validBefore;
        bytes32 nonce;
    }

    function DOMAIN_SEPARATOR() public view returns (bytes32) {
        return keccak256(abi.encode(DOMAIN, keccak256(bytes(name)), keccak256(bytes(version)), block.chainid, this));
    }

    function transferFrom(address from, address to, uint256 value) external returns (bool) {
        spend(from, value);
        move(from, to, value);
        return true;
    }

    function burn(uint256 amount) external {
        debit(msg.sender, amount);
        totalSupply -= amount;
        emit Burn(msg.sender, amount);
        emit Transfer(msg.sender, address(0), amount);
    }

    function permit(address owner, address spender, uint256 value, uint256 deadline, uint8 v, bytes32 r, bytes32 s)
        external
    {
        require(block.timestamp <= deadline, "USDC: permit is expired");
        checkSigner(owner, keccak256(abi.encode(PERMIT, owner, spender, value, nonces[owner]++, deadline)), v, r, s);
        allow(owner, spender, value);
    }

    function transferWithAuthorization(
        address from,
        address to,
        uint256 value,
        uint256 validAfter,
        uint256 validBefore,
        bytes32 nonce,
        uint8 v,
        bytes32 r,
        bytes32 s
    ) external {
        use(TRANSFER, Authorization(from, to, value, validAfter, validBefore, nonce), v, r, s);
    }

    function receiveWithAuthorization(
        address from,
        address to,
        uint256 value,
        uint256 validAfter,
        uint256 validBefore,
        bytes32 nonce,
        uint8 v,
        bytes32 r,
        bytes32 s
    ) external {
        require(to == msg.sender, "USDC: caller must be the payee");
        use(RECEIVE, Authorization(from, to, value, validAfter, validBefore, nonce), v, r, s);
    }

    function use(bytes32 kind, Authorization memory terms, uint8 v, bytes32 r, bytes32 s) private {
        require(block.timestamp > terms.validAfter, "USDC: authorization is not yet valid");
        require(block.timestamp < terms.validBefore, "USDC: authorization is expired");
        require(!authorizationState[terms.from][terms.nonce], "USDC: authorization is used");
        checkSigner(terms.from, keccak256(abi.encode(kind, terms)), v, r, s);
        authorizationState[terms.from][terms.nonce] = true;
        emit AuthorizationUsed(terms.from, terms.nonce);
        move(terms.from, terms.to, terms.value);
    }

    function checkSigner(address signer, bytes32 message, uint8 v, bytes32 r, bytes32 s) private view {
        bytes32 digest = keccak256(abi.encodePacked("\x19\x01", DOMAIN_SEPARATOR(), message));
        require(signer != address(0) && ecrecover(digest, v, r, s) == signer, "USDC: invalid signature");
    }
}
